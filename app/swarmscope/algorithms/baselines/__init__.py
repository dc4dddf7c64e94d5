"""The rivals that the papers compare against."""
