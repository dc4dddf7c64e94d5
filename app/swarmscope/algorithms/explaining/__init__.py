"""The marks, moves and words that explain phases: a module per family, and what they share."""
