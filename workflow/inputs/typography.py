"""Plain forms of what word processors and web pages put into text."""

import re
import unicodedata

from .limits import MAX_VALUE_CHARS

INVISIBLE = "\u00ad\u200b\u200c\u200d\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2060\ufeff"
DASHES = "‐‑‒–—−﹣－"

# Applied before NFKC, which would turn the ordinal sign into "o" and the double prime into two primes.
_PLAIN = str.maketrans(
    dict.fromkeys(INVISIBLE, "")
    | dict.fromkeys(DASHES, "-")
    | dict.fromkeys("“”″", '"')
    | dict.fromkeys("‘’′", "'")
    | dict.fromkeys("º˚", "°")
    | dict.fromkeys("⋅∙•", "·")
)
_SUPERSCRIPT = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_FRACTION = re.compile("[¼-¾⅐-⅞]")
# NFKC would run these into the number before them: 1₂ must not become 12.
_OTHER_DIGITS = re.compile("[₀-₉⅟↉\u2460-\u24ff\u3251-\u32bf\U0001f100-\U0001f10a]")


def plain(text: str) -> str:
    """A typed value with ordinary spaces, signs and digits: 10⁸ becomes 10^8, and 1¼ becomes 1 1/4."""
    if not text.isascii():
        text = _SUPERSCRIPT.sub(r"^\g<0>", text.translate(_PLAIN))
        text = _OTHER_DIGITS.sub("?", _FRACTION.sub(r" \g<0>", text))
        text = unicodedata.normalize("NFKC", text).replace("⁄", "/").replace("∕", "/").replace("−", "-")
    return " ".join(text.split())


def shown(raw: object) -> str:
    """A user's value as a message may quote it: short, on one line, with no control characters."""
    if isinstance(raw, bool):
        return str(raw).lower()
    if isinstance(raw, list | tuple):
        return "a list"
    if isinstance(raw, dict):
        return "a table"
    if isinstance(raw, int) and abs(raw) >= 10**MAX_VALUE_CHARS:
        return "so long a number"
    text = str(raw)
    start = "".join(char if char.isprintable() else " " for char in text[:60]) + "…" * (len(text) > 60)
    return f'"{start}"' if isinstance(raw, str) else start


def printable(text: str) -> str:
    """Text that cannot steer a terminal: control characters other than the line break are made visible."""
    return _CONTROL.sub("\ufffd", text.replace("\t", " "))
