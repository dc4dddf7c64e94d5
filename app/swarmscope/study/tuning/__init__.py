"""Finding good parameters: a quick preview, sweeps and Sobol indices."""
