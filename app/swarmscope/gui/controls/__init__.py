"""What starts, paces and stops a run or a study, and the buttons for that."""
