"""Text files as people save them: reading, TOML, CSV and safe writing."""
