"""The Live tab: one run, its set-up, its controls and its results."""
