"""What a machine can lack for making a PDF, the Pango library or a font, and what to tell its user."""

import contextlib
import logging
import platform
import sys
from collections.abc import Iterator, Sequence

from ..inputs.typography import printable

_PANGO_ON_LINUX = {
    "debian": "sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0",
    "fedora": "sudo dnf install pango",
    "arch": "sudo pacman -S pango",
    "alpine": "apk add pango font-dejavu",
    "suse": "sudo zypper install libpango-1_0-0 libharfbuzz-subset0",
}
_NAMED_CHARACTERS = 8
_CAUSE_CHARS = 300


def pango_advice(error: OSError) -> str:
    """Why there is no PDF: the loader's own words, which tell a missing library from a wrong one, and the fix."""
    cause = " ".join(str(error).partition("Additionally")[0].split())[:_CAUSE_CHARS].rstrip(". ")
    return f"A PDF needs the Pango library, which did not load ({cause}). To install it: {_install_line()}"


def _install_line() -> str:
    system: str = sys.platform
    if system == "win32":
        return (
            "install MSYS2, and in its UCRT64 shell run `pacman -S mingw-w64-ucrt-x86_64-pango`. If it is still not "
            "found, set WEASYPRINT_DLL_DIRECTORIES to MSYS2's ucrt64\\bin folder."
        )
    if system == "darwin":
        return (
            "run `brew install pango`. Only Homebrew's own Python then finds it; for any other, also run "
            '`export DYLD_FALLBACK_LIBRARY_PATH="$(brew --prefix)/lib"`. '
            f"This Python is for {platform.machine()}, and Homebrew must be too."
        )
    families: list[str] = []
    with contextlib.suppress(OSError):
        release = platform.freedesktop_os_release()
        families = [release["ID"], *release.get("ID_LIKE", "").split()]
    known = (_PANGO_ON_LINUX[family] for family in families if family in _PANGO_ON_LINUX)
    return next(known, f"use your system's package manager (on Debian: {_PANGO_ON_LINUX['debian']})")


class _GlyphListener(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self.lacking: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        if ".notdef glyph" in str(record.msg) and isinstance(record.args, tuple) and record.args:
            self.lacking.append(str(record.args[0]))


@contextlib.contextmanager
def characters_without_glyphs() -> Iterator[list[str]]:
    """Gathers the characters that no font has while a PDF is made. WeasyPrint tells of them only in its log."""
    listener, logger = _GlyphListener(), logging.getLogger("weasyprint")
    logger.addHandler(listener)
    try:
        yield listener.lacking
    finally:
        logger.removeHandler(listener)


def glyph_warning(file: str, lacking: Sequence[str]) -> str:
    """Empty if nothing is lacking."""
    distinct = list(dict.fromkeys(lacking))
    if not distinct:
        return ""
    named = ", ".join(f"{printable(char)} (U+{ord(char[0]):04X})" for char in distinct[:_NAMED_CHARACTERS])
    more = f" and {len(distinct) - _NAMED_CHARACTERS} more" if len(distinct) > _NAMED_CHARACTERS else ""
    return (
        f"warning: no font on this machine has {named}{more}, so {file} shows a box for each. "
        "Install one that does, such as Noto, and write it again."
    )
