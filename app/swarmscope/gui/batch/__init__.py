"""The Batch tab: set up a study, run it, and read its results."""
