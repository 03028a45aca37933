"""The base of every file model, and validation that speaks in the user's terms."""

import difflib
import hashlib
import json
from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from ..inputs.errors import InputError


class Model(BaseModel):
    # Building validators on first use keeps unused models out of the start-up time.
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _name_unknown_keys(cls, data: Any) -> Any:
        if isinstance(data, dict) and not data.keys() <= cls.__pydantic_fields__.keys():
            key = next(key for key in data if key not in cls.__pydantic_fields__)
            raise ValueError(f"unknown key {key!r}; {suggest(str(key), cls.__pydantic_fields__)}")
        return data


M = TypeVar("M", bound=BaseModel)


def validated(model: type[M], data: Mapping[str, Any], file: str) -> M:
    """Validate a file's data, turning the first fault into an InputError."""
    try:
        return model.model_validate(data)
    except ValidationError as error:
        fault = error.errors()[0]
        field = ""
        for part in fault["loc"]:
            field += f"[{part + 1}]" if isinstance(part, int) else f".{part}"
        message = "is missing; add it" if fault["type"] == "missing" else fault["msg"].removeprefix("Value error, ")
        raise InputError(message, file=file, field=field.lstrip(".")) from None


def suggest(name: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown name: its nearest matches, or else what is allowed."""
    names = sorted(known)
    if nearest := difflib.get_close_matches(name, names, n=3):
        return f"did you mean {' or '.join(nearest)}?"
    return f"use one of {', '.join(names[:30])}{', …' if len(names) > 30 else ''}"


def digest_of(data: Any) -> str:
    """SHA-256 of the data itself, so that layout, comments and line endings do not count."""
    canonical = json.dumps(data, sort_keys=True, separators=(",", ":"), default=str)
    return hashlib.sha256(canonical.encode()).hexdigest()
