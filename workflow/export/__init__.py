"""A design's true tooth outlines as DXF and SVG files."""

from .files import Outlines, export, outlines

__all__ = ["Outlines", "export", "outlines"]
