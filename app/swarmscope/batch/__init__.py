"""Running many runs: workers, clusters, resuming, tuning and the papers' experiments."""
