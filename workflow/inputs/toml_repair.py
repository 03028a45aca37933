"""Rewrites nearly-TOML as TOML, line for line. What it cannot mend it leaves for tomllib to report."""

import json
import re
import tomllib

from .errors import InputError
from .limits import MAX_NESTING
from .numerals import leading_numeral
from .quantities import decimal_mark
from .typography import DASHES, INVISIBLE, plain

TOO_DEEP = f"lists and tables are nested too deeply: the limit is {MAX_NESTING} levels"
PROPER_STRING = (
    r'"""(?:[^"\\]++|\\[\s\S]|"(?!""))*+"{3,5}'
    r"|'''(?:[^']++|'(?!''))*+'{3,5}"
    r'|"(?!"")(?:[^"\\\n]++|\\.)*+"'
    r"|'(?!'')[^'\n]*+'"
)

_DOUBLE, _SINGLE = '"“”„‟«»', "'‘’‚‛"
_SPACE = rf"(?:[^\S\n]|[{INVISIBLE}])*+"
_VALUE_END = rf"(?={_SPACE}(?:[,\]}}#\n]|\Z))"
_SPACES = re.compile(_SPACE)
_GAP = re.compile(rf"(?:[\s{INVISIBLE}]++|#[^\n]*|(?<![^\n])```\w*(?![^\n]))*+")
_STRING = re.compile(PROPER_STRING)
_CURLY_STRING = re.compile(
    rf"(?![{_DOUBLE}]{{3}}|[{_SINGLE}]{{3}})"
    rf"(?:[{_DOUBLE}](?P<double>[^\n]*?)[{_DOUBLE}]|[{_SINGLE}](?P<single>[^\n]*?)[{_SINGLE}]){_VALUE_END}"
)
_CURLY_KEY = re.compile(rf"[{_DOUBLE}{_SINGLE}]([^\n=]*?)[{_DOUBLE}{_SINGLE}]")
_BARE_KEY = re.compile(r"[^\n=.\[\]{}#\"']+")
_BARE_LINE = re.compile(r"[^\n#]+")
_BARE_ITEM = re.compile(r"(?:[^\n#,\]}]|(?<=\d),(?=\d))++")
_MINUS = str.maketrans(dict.fromkeys(DASHES, "-"))
_STRIPPED = str.maketrans(dict.fromkeys(INVISIBLE, ""))


class _Unmendable(Exception):
    """The text at the current position is not a known slip."""


def repair(text: str) -> str:
    """The text with plain quotes, signs and spaces in its syntax, and quotes around bare keys and values."""
    return _Repair(text).document()


class _Repair:
    def __init__(self, text: str) -> None:
        self.text = text
        self.position = 0
        self.pieces: list[str] = []
        self.bare_texts: list[str] = []
        self.bare_numbers: list[int] = []

    def document(self) -> str:
        try:
            while self.gap():
                if self.copy("[[") or self.copy("["):
                    self.key()
                    self.expect("]")
                    self.copy("]")
                else:
                    self.entry(0)
                self.take(_SPACES)
                if not self.text.startswith(("\n", "#"), self.position):
                    break
        except _Unmendable:
            pass
        if decimal_mark(self.bare_texts) == ",":
            # Beside a bare 2,2 a bare 1.750 is in doubt; as text, it is refused by the reader of quantities.
            for index in self.bare_numbers:
                if (numeral := leading_numeral(self.pieces[index])) and numeral.two_ways:
                    self.pieces[index] = _quoted(self.pieces[index])
        return "".join(self.pieces) + self.text[self.position :]

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        match = pattern.match(self.text, self.position)
        if match:
            self.position = match.end()
        return match

    def copy(self, mark: str) -> bool:
        self.take(_SPACES)
        found = self.text.startswith(mark, self.position)
        if found:
            self.position += len(mark)
            self.pieces.append(mark)
        return found

    def expect(self, mark: str) -> None:
        if not self.copy(mark):
            raise _Unmendable

    def gap(self) -> bool:
        """Pass over spaces, comments and code fences, and say whether anything follows."""
        start = self.position
        self.take(_GAP)
        self.pieces.append("\n" * self.text.count("\n", start, self.position))
        return self.position < len(self.text)

    def entry(self, depth: int) -> None:
        self.key()
        self.expect("=")
        self.value(depth, in_list=False)

    def key(self) -> None:
        while True:
            self.take(_SPACES)
            if match := self.take(_STRING):
                self.pieces.append(match[0])
            elif match := self.take(_CURLY_KEY):
                self.pieces.append(_quoted(match[1]))
            elif match := self.take(_BARE_KEY):
                self.pieces.append(_quoted(" ".join(match[0].translate(_STRIPPED).split())))
            else:
                raise _Unmendable
            if not self.copy("."):
                return

    def value(self, depth: int, *, in_list: bool) -> None:
        if depth > MAX_NESTING:
            raise InputError(TOO_DEEP)
        if self.copy("["):
            while self.gap() and not self.copy("]"):
                self.value(depth + 1, in_list=True)
                self.gap()
                if not self.copy(","):
                    return self.expect("]")
        elif self.copy("{"):
            while not self.copy("}"):
                self.entry(depth + 1)
                if not self.copy(","):
                    return self.expect("}")
        elif match := self.take(_STRING):
            self.pieces.append(match[0])
        elif match := self.take(_CURLY_STRING):
            self.pieces.append(_straightened(match))
        else:
            self.bare(_BARE_ITEM if depth else _BARE_LINE, in_list=in_list)

    def bare(self, pattern: re.Pattern[str], *, in_list: bool) -> None:
        match = pattern.match(self.text, self.position)
        text = match[0].translate(_STRIPPED).strip() if match else ""
        if not match or not text or text[0] in _DOUBLE + _SINGLE or "=" in text:
            raise _Unmendable
        signed = text.translate(_MINUS)
        if _is_toml(f"[{signed}]" if in_list else signed):
            self.bare_numbers += [] if "," in signed else [len(self.pieces)]
            self.pieces.append(signed)
        elif in_list and ("," in text or _runs_on(text)):
            line = self.text.count("\n", 0, self.position) + 1
            raise InputError(
                'it is unclear where the values in this list end; put each in quotes, as in ["460 rpm", "465 rpm"]',
                field=f"line {line}",
            )
        else:
            self.bare_texts.append(text)
            self.pieces.append(_quoted(text))
        self.position = match.end()


def _runs_on(text: str) -> bool:
    """Whether a list item may be two numbers that lack their comma, as in [460 465]."""
    return re.search(r"\d \d{3}", plain(text)) is not None


def _straightened(match: re.Match[str]) -> str:
    if match["single"] is not None:
        return _quoted(match["single"])
    # Backslashes keep the meaning that they have between straight double quotes.
    return '"' + re.sub(r'\\.|"', lambda part: '\\"' if part[0] == '"' else part[0], match["double"]) + '"'


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _is_toml(value: str) -> bool:
    try:
        tomllib.loads(f"value = {value}")
    except (ValueError, RecursionError):
        return False
    return True
