"""Runs described as data: scenes, and the tables made from their results."""
