"""Guided design. `Session` holds the answers and has no terminal in it; `pitchline guide` is its front end."""

from .changes import Move
from .questions import Blocked, Decision, Failure, Finished, Offer, Opening, Visit
from .session import Session

__all__ = ["Blocked", "Decision", "Failure", "Finished", "Move", "Offer", "Opening", "Session", "Visit"]
