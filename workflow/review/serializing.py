"""The results of an audit as plain data, for JSON."""

from dataclasses import fields, is_dataclass
from typing import Any

from ..engine.record import Record, Review


def as_data(result: Any) -> Any:
    """A whole record would drown the result, so only what identifies it is given."""
    if isinstance(result, Record):
        return result.model_dump(include={"title", "verdict", "digest", "made_with"})
    if isinstance(result, Review):
        return result.model_dump(mode="json")
    if is_dataclass(result):
        return {field.name: as_data(getattr(result, field.name)) for field in fields(result)}
    return [as_data(item) for item in result] if isinstance(result, tuple) else result
