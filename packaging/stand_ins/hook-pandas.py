"""Empty, so that PyInstaller's own hook does not collect the real pandas."""
