"""Runs the user's own Python files: in their folder, with their imports, noting what they read."""
