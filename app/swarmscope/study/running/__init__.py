"""The parts of a batch: its folder, its workers, and the work of one run."""
