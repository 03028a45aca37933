"""Auditing a design record: verifying, explaining, comparing and signing it."""

from .opening import load_record, open_record
from .saving import ConflictError, Revision, Saved, is_kept_revision, kept_revisions, save_record

__all__ = [
    "ConflictError",
    "Revision",
    "Saved",
    "is_kept_revision",
    "kept_revisions",
    "load_record",
    "open_record",
    "save_record",
]
