"""Plots of a run against time."""
