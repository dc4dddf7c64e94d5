"""The Race page: algorithms side by side on one landscape."""
