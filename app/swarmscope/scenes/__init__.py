"""What is being watched: scenes, their model, playback, races and lessons. No Qt."""
