"""From results to tables and figures, and others' results read in."""
