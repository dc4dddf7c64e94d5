"""What every widget stands on: the application, the theme, glyphs and worker threads."""
