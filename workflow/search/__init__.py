"""Searches every admissible design of a problem for the smallest, the lightest and the softest."""

from .exploring import explore
from .results import Design, Exploration, Heading, Objective

__all__ = ["Design", "Exploration", "Heading", "Objective", "explore"]
