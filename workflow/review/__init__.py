"""Auditing a design record: verifying, explaining, comparing and signing it."""

from .comparing import Difference, diff
from .explaining import Explanation, explain
from .opening import load_record, open_record
from .saving import ConflictError, Saved, save_record
from .saving import is_kept_revision as is_kept_revision  # for the browser application; not public
from .signing import Reviewed, ReviewKind, add_review
from .verifying import Verification, verify
from .verifying import verify_upload as verify_upload  # likewise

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
