"""The preview dock and the sweep window."""
