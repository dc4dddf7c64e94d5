"""Ranks and significance tests. SciPy is loaded only when a test is made."""

from swarmscope.analysis.statistics.ranks import critical_difference, mean_ranks, rank_matrix

__all__ = ["critical_difference", "mean_ranks", "rank_matrix"]
