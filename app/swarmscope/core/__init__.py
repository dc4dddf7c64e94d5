"""The engine: problems, the evaluator, the optimizer base class, Frames and runs."""
