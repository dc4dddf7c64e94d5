"""Further views of the run in play, each in a dock of its own."""
