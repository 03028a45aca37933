"""The built-in data tables."""
