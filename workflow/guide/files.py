"""The guide's files: the saved answers, and the problem file that it ends with."""

import json
import re
from contextlib import AbstractContextManager
from itertools import count
from pathlib import Path
from typing import Any

from ..designing import RulesFolder, naming
from ..engine.models import validated
from ..engine.problem import Problem, read_problem
from ..engine.scope import as_type
from ..engine.storage import RECORD_SUFFIX
from ..engine.values import NoValueError
from ..inputs.errors import InputError
from ..inputs.files import locked, read_bytes, safe_name, write_atomic
from ..inputs.text import read_toml
from .session import Session
from .state import FORMAT, State

_HEADING = "# Written by `pitchline guide`. `pitchline design` gives the same design from this file.\n"


class GuideFiles:
    """The files of the guide that begins with `source` (a problem, a record or nothing) and writes into `folder`."""

    def __init__(self, source: Path | None, folder: Path, rules: RulesFolder = None) -> None:
        self._source, self._folder, self._rules = source, folder, rules
        self._stem = Path(source.name.replace(RECORD_SUFFIX, ".toml")).stem if source else ""
        self.saved = folder / (f"{self._stem}.guide.json" if source else "pitchline-guide.json")

    def claimed(self) -> AbstractContextManager[None]:
        """Keeps a second guide off these files, where it would save over this one's answers."""
        busy = "another guide is saving its answers here; finish or quit that one, or give this one another --out"
        return locked(self.saved, seconds=0, busy=busy)

    def open(self) -> tuple[Session, list[str]]:
        """Resume the saved guide, or else start one. The messages say what became of any saved answers."""
        with naming(str(self._source or "")):
            fresh = Session(_problem_in(self._source) if self._source else None, rules=self._rules)
        if not self.saved.exists():
            return fresh, []
        content = read_bytes(self.saved)
        try:
            state = self._parse(content)
            if state.started_from == fresh.state.started_from:
                return self._resume(state), [f"Resuming from {self.saved}. To start afresh, delete that file."]
        except _NewerFormatError:
            raise InputError(
                "a newer Pitchline saved this guide; upgrade, or delete it", file=str(self.saved)
            ) from None
        except InputError as error:
            cause = f"The saved answers cannot be used ({error.problem}), so the guide starts afresh."
            return fresh, [cause, self._set_aside(content)]
        try:
            session = self._resume(_carried_over(state, fresh.state))
            outcome = "Its changes apply, and your other answers are carried over."
        except InputError:
            session, outcome = fresh, "Your answers no longer fit it, so the guide starts afresh."
        messages = [f"{self._source} has changed since this guide was saved. {outcome}", self._set_aside(content)]
        self.save(session)
        return session, messages

    def save(self, session: Session) -> None:
        write_atomic(self.saved, session.state.model_dump_json(indent=1, exclude_defaults=True) + "\n")

    def discard(self) -> None:
        self.saved.unlink(missing_ok=True)

    def write_problem(self, problem: Problem) -> Path:
        """Write the problem under a name that no other problem, record or report has."""
        text = _HEADING + problem.to_toml()
        if self._source:
            base = re.sub(r"-guided(-\d+)?$", "", self._stem) + "-guided"
        else:
            base = safe_name(problem.title.lower()[:60] or "design").replace(".", "_")
        for number in count(1):
            name = base if number == 1 else f"{base}-{number}"
            path = self._folder / f"{name}.toml"
            if path.is_file() and read_bytes(path) == text.encode():
                break
            if not any((self._folder / f"{name}{end}").exists() for end in (".toml", RECORD_SUFFIX, ".pdf")):
                write_atomic(path, text)
                break
        return path

    def _parse(self, content: bytes) -> State:
        try:
            data = json.loads(content)
            version = data["format"]
        except (ValueError, LookupError, TypeError, RecursionError):
            raise InputError("the file is damaged") from None
        if isinstance(version, int) and version > FORMAT:
            raise _NewerFormatError
        try:
            return validated(State, data, "")
        except InputError:
            raise InputError("the file is damaged") from None

    def _resume(self, state: State) -> Session:
        rules = Session(state.but(remedied={}), rules=self._rules).method.rules
        try:
            for symbol, entry in state.remedied.items():
                as_type(rules[symbol], entry.value)
        except (KeyError, NoValueError):
            raise InputError("they were given under other rules") from None
        return Session(state, rules=self._rules)

    def _set_aside(self, content: bytes) -> str:
        names = (self.saved.with_suffix(f".{number}.json") for number in count(1))
        kept = next(path for path in names if not path.exists())
        write_atomic(kept, content)
        self.discard()
        return f"The earlier answers are kept in {kept}."


class _NewerFormatError(Exception):
    pass


def _problem_in(source: Path) -> Problem:
    is_record = source.suffix.lower() == ".pdf" or source.name.endswith(RECORD_SUFFIX)
    if is_record or {"format", "digest"} <= read_toml(source).keys():
        from ..review import open_record

        return open_record(source).problem
    return read_problem(source)


def _carried_over(saved: State, fresh: State) -> State:
    """The saved answers, laid over the changed file. Where both changed an entry, the file wins."""
    old, new = saved.started_from or Problem(), fresh.problem
    if (old.method, old.kind, old.units) != (new.method, new.kind, new.units):
        raise InputError("the method, the kind or the units changed")
    update: dict[str, Any] = {
        "duty": _merged(old.duty, saved.problem.duty, new.duty),
        "choices": _merged(old.choices, saved.problem.choices, new.choices),
        "title": saved.problem.title if old.title == new.title else new.title,
    }
    remedied = saved.remedied if (old.duty, old.choices) == (new.duty, new.choices) else {}
    return fresh.but(
        problem=new.model_copy(update=update), accepted=saved.accepted, declined=saved.declined, remedied=remedied
    )


def _merged(old: dict[str, Any], answered: dict[str, Any], new: dict[str, Any]) -> dict[str, Any]:
    merged = {key: (answered if old.get(key) == new.get(key) else new).get(key) for key in {**new, **answered}}
    return {key: raw for key, raw in merged.items() if raw is not None}
