"""The landscape: the map of the problem with the swarm on it."""
