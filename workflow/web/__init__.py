"""The browser application: server-rendered pages over the public functions, for this computer only."""

from .server import serve

__all__ = ["serve"]
