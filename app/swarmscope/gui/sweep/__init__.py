"""The dialog that sweeps parameters."""
