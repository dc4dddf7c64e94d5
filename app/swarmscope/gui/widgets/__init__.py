"""Small controls shared by the tabs."""
