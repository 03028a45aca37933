"""Auditing a design record: verifying, explaining, comparing and signing it."""

from ..engine.standing import Standing, standings
from .comparing import Change, CheckChange, Difference, diff
from .describing import Edit, FileChange
from .explaining import Cell, Explanation, Node, explain
from .opening import load_record, open_record
from .refreshing import refresh_reports
from .saving import ConflictError, Revision, Saved, is_kept_revision, kept_revisions, save_record
from .signing import Reviewed, ReviewKind, add_review
from .verifying import Verification, verify, verify_upload

__all__ = [
    "Cell",
    "Change",
    "CheckChange",
    "ConflictError",
    "Difference",
    "Edit",
    "Explanation",
    "FileChange",
    "Node",
    "ReviewKind",
    "Reviewed",
    "Revision",
    "Saved",
    "Standing",
    "Verification",
    "add_review",
    "diff",
    "explain",
    "is_kept_revision",
    "kept_revisions",
    "load_record",
    "open_record",
    "refresh_reports",
    "save_record",
    "standings",
    "verify",
    "verify_upload",
]
