"""A filing on the console, as a page and as a letter."""
