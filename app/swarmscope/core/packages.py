"""Advice on packages that only some features need."""

import sys


def how_to_install(requirement: str) -> str:
    """The end of a sentence."""
    advice = f"run: pip install {requirement}"
    if getattr(sys, "frozen", False):
        return f"use SwarmScope's Python package in place of this standalone app, and {advice}"
    return advice
