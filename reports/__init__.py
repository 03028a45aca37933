"""Templates and style sheets."""
