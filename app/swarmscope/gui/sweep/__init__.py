"""The view that sweeps parameters."""
