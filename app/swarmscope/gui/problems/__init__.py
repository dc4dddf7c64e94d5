"""Choosing a problem: the picker, the formula editor and Python files."""
