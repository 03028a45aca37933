"""The one way in: text, TOML, sheets, quantities and names as people really type and save them."""

from .errors import InputError

__all__ = ["InputError"]
