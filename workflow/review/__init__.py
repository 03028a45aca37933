"""Auditing a design record: verifying, explaining, comparing and signing it."""

from .comparing import Difference, diff
from .explaining import Explanation, explain
from .opening import load_record, open_record
from .saving import ConflictError, Saved, save_record
from .signing import Reviewed, ReviewKind, add_review
from .verifying import Verification, verify

__all__ = [
    "ConflictError",
    "Difference",
    "Explanation",
    "ReviewKind",
    "Reviewed",
    "Saved",
    "Verification",
    "add_review",
    "diff",
    "explain",
    "load_record",
    "open_record",
    "save_record",
    "verify",
]
