"""A posted form, and the note that it leaves for the page that follows."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Annotated, Any

from fastapi import Depends, Request

from ..inputs.errors import InputError
from ..inputs.typography import printable
from ..review import ConflictError

_OWN_PAGE = re.compile(r"/(?![/\\])[!-~]*")
_WAS = "was:"
_STALE = (
    "This design was changed elsewhere after you opened it, so nothing was saved. "
    "The page now shows it as it is: look it over, then try again."
)


class FormError(InputError):
    """Says what is wrong beside each of these fields."""

    def __init__(self, errors: Mapping[str, str]) -> None:
        super().__init__(" ".join(errors.values()))
        self.errors = errors


@dataclass(frozen=True)
class Note:
    """What came of a form. `errors` go by field; under "" is one that belongs to none."""

    form: str = ""
    typed: Mapping[str, str] = field(default_factory=dict)
    errors: Mapping[str, str] = field(default_factory=dict)
    messages: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    result: Any = None
    status: int = 200

    def of(self, form: str) -> "Note":
        """This note if that form left it, or else an empty one."""
        return self if form == self.form else Note()


@dataclass(frozen=True)
class Upload:
    name: str
    data: bytes

    @property
    def stem(self) -> str:
        return self.name.partition(".")[0]


@dataclass(frozen=True)
class Posted:
    """`typed` leaves out a field that still equals its hidden twin was:NAME, so that only changes are applied."""

    typed: Mapping[str, str]
    files: Mapping[str, Upload]

    def __getitem__(self, name: str) -> str:
        return self.typed.get(name, "")

    @property
    def back(self) -> str:
        """The page that the form is on."""
        return self["back"] if _OWN_PAGE.fullmatch(self["back"]) else "/"

    def upload(self, name: str) -> Upload:
        if name not in self.files:
            raise FormError({name: "Choose a file."})
        return self.files[name]

    def limited(self, name: str, longest: int) -> str:
        if len(self[name]) > longest:
            raise FormError({name: f"This is too long; the limit is {longest:,} characters."})
        return self[name]

    def refused(self, error: InputError) -> Note:
        if isinstance(error, ConflictError):
            return Note(self["form"], self.typed, {"": _STALE}, status=409)
        errors = beside_fields(error, self.typed)
        # A browser cannot be made to keep a chosen file, and the form might be sent again without it.
        lost = [upload.name for name, upload in self.files.items() if name not in errors]
        again = (f"Choose {' and '.join(lost)} again.",) if lost else ()
        return Note(self["form"], self.typed, errors, warnings=again, status=422)


@contextmanager
def beside(name: str) -> Iterator[None]:
    """Whatever is wrong in here is said beside this field."""
    try:
        yield
    except InputError as error:
        raise FormError({name: sentence(str(error))}) from None


def beside_fields(error: InputError, fields: Mapping[str, str]) -> Mapping[str, str]:
    """The error by the field that it names, or in full where the form has no such field."""
    if isinstance(error, FormError):
        return error.errors
    return {error.field: sentence(error.problem)} if error.field in fields else {"": str(error)}


def sentence(problem: str) -> str:
    """A message that was written to follow a field's name, made to stand alone. A symbol keeps its case."""
    first = problem.partition(" ")[0]
    if first in ("is", "must", "gives", "belongs"):
        problem = f"This {problem}"
    elif first in ("the", "this", "there", "give", "unknown", "cannot", "step", "only", "write"):
        problem = problem[0].upper() + problem[1:]
    return problem if problem.endswith((".", "?", ".)")) else f"{problem}."


async def _read_form(request: Request) -> Posted:
    text, files = {}, {}
    async with request.form(max_files=4) as form:
        for name, value in form.multi_items():
            if isinstance(value, str):
                text[name] = printable(value.replace("\r\n", "\n")).strip()
            elif value.filename:
                files[name] = Upload(printable(re.split(r"[/\\]", value.filename)[-1]), await value.read())
    typed = {name: value for name, value in text.items() if text.get(_WAS + name) != value}
    posted = request.state.posted = Posted(typed, files)
    return posted


Form = Annotated[Posted, Depends(_read_form)]
