"""Matching typed names and symbols to known ones. A near miss is suggested, never accepted."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import combinations

from .errors import InputError
from .limits import MAX_VALUE_CHARS
from .typography import INVISIBLE, plain, shown

_FEW = 12
_MOST_NEEDLESS_WORDS = 5
_BETWEEN_DIGITS = re.compile(r"(?<=\d)[.,/⁄](?=\d)")
_STEMMING = (
    (r"is(?=e|ing|ation)", "iz"),
    ("centre", "center"),
    ("grey", "gray"),
    ("inium", "inum"),
    ("mould", "mold"),
    (r"(?<=[a-z]{2})ies$", "y"),
    (r"(?<=ss|ch|sh|.x)es$|(?<=[a-z]{2}[a-rt-z])s$", ""),
)
_GREEK_NAMES = "alpha beta gamma delta epsilon zeta eta theta lambda mu nu rho sigma tau phi chi psi omega"
_GREEK = str.maketrans(dict(zip("αβγδεζηθλμνρστφχψω", _GREEK_NAMES.split(), strict=True)) | {"Φ": "phi"})
_SYMBOL_FILLER = re.compile(rf"[\s_{{}}()^$\\.,\-{INVISIBLE}]")
# Only a subscript is shortened to its initial: β alone is an angle, while b is a length.
_GREEK_SUBSCRIPT = re.compile(r"(?<=.)(?:alpha|beta|gamma)")


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """A name without its case, accents, spacing and punctuation. "1.5" and "15" stay different."""
    text = unicodedata.normalize("NFKD", text).casefold().replace("&", "and")
    return ".".join("".join(filter(str.isalnum, part)) for part in _BETWEEN_DIGITS.split(text))


def match_name(raw: str, names: Mapping[str, str] | Iterable[str], what: str) -> str:
    """The canonical name that `raw` spells. `names` maps each spelling to its canonical name, or just lists names."""
    spellings: Mapping[str, str] = names if isinstance(names, Mapping) else {name: name for name in names}
    if not isinstance(raw, str):
        raise InputError(f"expected the name of a {what} in quotes, not {shown(raw)}")
    if raw in spellings:
        return spellings[raw]
    canonical = list(dict.fromkeys(spellings.values()))
    accepted = {name: name for name in canonical} | dict(spellings)
    for key in (fold, _stem) if len(raw) <= MAX_VALUE_CHARS and fold(raw) else ():
        typed = key(raw)
        fits = list(dict.fromkeys(name for spelling, name in accepted.items() if key(spelling) == typed))
        if len(fits) == 1:
            return fits[0]
        if fits:
            raise InputError(f"the {what} {shown(raw)} is ambiguous: it could be {either(map(shown, fits))}")
    near = _nearest(raw, tuple(accepted))
    advice = f" Did you mean {either(map(shown, near))}?" if near else ""
    if canonical and (len(canonical) <= _FEW or not near):
        more = f" and {len(canonical) - 5 * _FEW} more" if len(canonical) > 5 * _FEW else ""
        comma = "; " if any("," in name for name in canonical) else ", "
        advice += f" Choose from: {comma.join(canonical[: 5 * _FEW])}{more}."
    raise InputError(f"unknown {what} {shown(raw)}.{advice}")


def without_some_words(text: str, needless: Iterable[str]) -> Iterator[str]:
    """The text without one of these words, then without two, and so on. A hyphen in a word may be a space."""
    spellings = sorted((re.sub(r"[ -]", "[ -]?", word) for word in needless), key=len, reverse=True)
    if not spellings or len(text) > MAX_VALUE_CHARS:
        return
    spans = [match.span() for match in re.finditer(rf"\b(?:{'|'.join(spellings)})\b", text, re.IGNORECASE)]
    spans = spans[:_MOST_NEEDLESS_WORDS]
    for count in range(1, len(spans) + 1):
        for dropped in combinations(spans, count):
            shorter = text
            for start, end in reversed(dropped):
                shorter = shorter[:start] + shorter[end:]
            yield shorter


def match_symbol(raw: str, symbols: Collection[str] | Mapping[str, str]) -> str:
    """The one symbol that `raw` spells. A mapping gives the symbols' plain names, for the message."""
    if raw in symbols:
        return raw
    known = tuple(symbols)
    fits = _fitting_symbols(raw, known) if len(raw) <= MAX_VALUE_CHARS else ()
    if len(fits) == 1:
        return fits[0]
    meanings = symbols if isinstance(symbols, Mapping) else {}
    options = either(f"{fit} ({meanings[fit]})" if meanings.get(fit) else fit for fit in fits or _nearest(raw, known))
    if fits:
        raise InputError(f"{shown(raw)} is ambiguous: it could be {options}. Write it with the capitals shown.")
    raise InputError(f"unknown symbol {shown(raw)}." + (f" Did you mean {options}?" if options else ""))


@lru_cache(maxsize=4096)
def _stem(text: str) -> str:
    """A folded name without plurals and British spellings."""
    words = [fold(word) for word in re.findall(r"[^\s_()-]+", plain(text))]
    for pattern, replacement in _STEMMING:
        words = [re.sub(pattern, replacement, word) for word in words]
    return "".join(words)


@lru_cache(maxsize=4096)
def letters_of(symbol: str, *, keep_gaps: bool = False) -> str:
    """A symbol on one line, with Greek letters spelled out and its case kept."""
    return _SYMBOL_FILLER.sub("_" if keep_gaps else "", unicodedata.normalize("NFKC", symbol).translate(_GREEK))


def shortened(letters: str) -> str:
    """With Greek letters as our symbols have them: s for sigma, and a subscript by its initial."""
    letters = _GREEK_SUBSCRIPT.sub(lambda match: match[0][0], letters)
    return re.sub(r"^sigma(?=.)", "s", letters.replace("epsilon", "eps"))


@lru_cache(maxsize=1024)
def _fitting_symbols(raw: str, symbols: tuple[str, ...]) -> tuple[str, ...]:
    """The symbols that fit best: with the same case if any do, and in full before shortened."""
    typed = letters_of(raw)
    if typed.lower().startswith("sigma"):
        # σH is the stress sH, never the safety factor SH.
        symbols = tuple(symbol for symbol in symbols if not symbol.startswith("S"))
    for key in (str, shortened, str.lower, lambda letters: shortened(letters.lower())):
        wanted = key(typed)
        if fits := tuple(symbol for symbol in symbols if key(letters_of(symbol)) == wanted):
            return fits
    return ()


@lru_cache(maxsize=1024)
def _nearest(raw: str, names: tuple[str, ...]) -> tuple[str, ...]:
    from difflib import get_close_matches

    typed = fold(raw[:MAX_VALUE_CHARS])
    folded = [fold(name) for name in names]
    containing = [name for name in folded if len(typed) > 2 and typed in name]
    close = list(
        dict.fromkeys(containing + get_close_matches(typed, folded, n=4, cutoff=0.5 if len(typed) < 3 else 0.65))
    )
    return tuple(name for key in close[:5] for name in names if fold(name) == key)


def either(options: Iterable[str]) -> str:
    listed = list(options)
    return " or ".join([", ".join(listed[:-1]), listed[-1]] if len(listed) > 1 else listed)
