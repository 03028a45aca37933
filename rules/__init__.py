"""The built-in methods, as step plug-ins."""
