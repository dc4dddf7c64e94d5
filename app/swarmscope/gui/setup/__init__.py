"""The forms that edit the scene: its algorithm, its problem and its limits."""
