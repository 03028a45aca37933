__version__ = "0.2.0.dev1"
MADE_WITH = f"Pitchline {__version__}"
