"""Optimizers that keep their own loop: plain functions, and those of other libraries."""
