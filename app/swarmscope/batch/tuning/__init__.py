"""Finding good parameters: a quick preview, a sweep's response and Sobol indices."""
