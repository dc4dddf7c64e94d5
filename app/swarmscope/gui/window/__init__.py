"""The main window: its tabs, menus, files, lessons and presentation mode."""
