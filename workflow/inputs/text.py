"""The one reader of text files, and of the TOML in them."""

import codecs
import re
import tomllib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from .errors import InputError
from .files import check_size, read_bytes
from .limits import MAX_MENDED_CHARS, MAX_NESTING, MAX_TOML_CHARS
from .numerals import toml_float
from .toml_repair import PROPER_STRING, TOO_DEEP, repair
from .typography import shown

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_BINARY = re.compile(r"[\x00-\x06\x0e-\x19]|\A%PDF-")
_COMMON_UTF8 = re.compile(rb"[\xc2\xc3][\x80-\xbf]|\xe2[\x80-\xbf]{2}")
# Western text never has four different accented letters in a row; Cyrillic or Chinese read as Windows-1252 does.
_OTHER_SCRIPT = re.compile(rb"([\xa1-\xff])(?!\1{3})[\xa1-\xff]{3}")
_STRING_OR_COMMENT = re.compile(rf"{PROPER_STRING}|#[^\n]*|[\"']{{3}}[\s\S]*|[\"'][^\n]*")
_LONG_KEY = re.compile(rf"\.(?:[\w \t-]++\.){{{MAX_NESTING}}}")
_FIXES = {
    "overwrite": "this name is given twice; keep one",
    "twice": "this section appears twice; join the two",
    "Duplicate": "this name is given twice; keep one",
    "Unescaped": "a backslash needs single quotes around the text, or must be doubled",
    "hex value": "a backslash needs single quotes around the text, or must be doubled",
    "Illegal character '\\n'": "a closing quote is missing",
    "Unterminated": "a closing quote is missing",
    "Unclosed array": "a list needs commas between its values and a closing ]",
    "Unclosed inline": "a { table } needs commas between its entries and a closing } on the same line",
    "table declaration": "a section heading needs a closing ]",
    'Expected "\'"': "a closing quote is missing",
    "Invalid value": 'the value is missing, or needs straight quotes, as in name = "3 hp"',
}


def read_text(path: Path) -> str:
    """A text file's content, whatever its encoding, with plain line ends."""
    return decode(read_bytes(path), str(path))


def decode(data: bytes, name: str) -> str:
    """Text from UTF-8, UTF-16, UTF-32 or Windows-1252, with plain line ends and no byte-order mark."""
    check_size(data, name)
    try:
        text = data.decode(_encoding(data))
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"this is not text in UTF-8, UTF-16 or Windows-1252 (see line {line}); save it as UTF-8 text", file=name
        ) from None
    if _BINARY.search(text):
        raise InputError("this is not a text file; save it as plain UTF-8 text", file=name)
    return _plain_lines(text)


def read_toml(path: Path, *, strict: bool = False) -> dict[str, Any]:
    """A TOML file's content, read as parse_toml reads it."""
    return parse_toml(read_text(path), str(path), strict=strict)


def parse_toml(text: str, name: str, *, strict: bool = False) -> dict[str, Any]:
    """TOML as tomllib reads it. Unless `strict`, typographic syntax and unquoted text are accepted too."""
    try:
        if len(text) > MAX_TOML_CHARS:
            raise InputError(f"the file is too large: the limit for TOML is {MAX_TOML_CHARS:,} characters")
        try:
            return _load(text, float if strict else toml_float)
        except tomllib.TOMLDecodeError:
            if strict or len(text) > MAX_MENDED_CHARS:
                raise
        text = _plain_lines(text)
        return _load(repair(text), toml_float)
    except tomllib.TOMLDecodeError as error:
        raise _syntax_error(str(error), text).at(file=name) from None
    except InputError as error:
        raise error.at(file=name) from None
    except ValueError:  # Python's own limit on the digits of an integer
        raise InputError("a number has too many digits", file=name) from None


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:4096]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 8 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        # Damaged UTF-8 and other code pages would turn to nonsense in Windows-1252, so they are left to fail.
        return "utf-8" if _COMMON_UTF8.search(data) or _OTHER_SCRIPT.search(data) else "cp1252"
    return "utf-8"


def _plain_lines(text: str) -> str:
    return text.lstrip("\ufeff").removesuffix("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _load(text: str, parse_float: Callable[[str], float]) -> dict[str, Any]:
    # tomllib takes quadratic time and memory over a long dotted key, so that is refused before it starts.
    if _LONG_KEY.search(_STRING_OR_COMMENT.sub("s", text)):
        raise InputError(TOO_DEEP)
    try:
        document = tomllib.loads(text, parse_float=parse_float)
    except RecursionError:
        raise InputError(TOO_DEEP) from None
    level: list[Any] = [document]
    for _ in range(MAX_NESTING + 1):
        children = (child for item in level for child in (item.values() if isinstance(item, dict) else item))
        level = [child for child in children if isinstance(child, dict | list)]
    if level:
        raise InputError(TOO_DEEP)
    return document


def _syntax_error(message: str, text: str) -> InputError:
    lines = text.rstrip().split("\n")
    place = re.search(r"\(at line (\d+), column \d+\)$", message)
    number = min(int(place[1]), len(lines)) if place else len(lines)
    fix = next((fix for sign, fix in _FIXES.items() if sign in message), 'write each entry as name = "value"')
    return InputError(f"cannot read {shown(lines[number - 1].strip())}: {fix}", field=f"line {number}")
