"""The pieces of typeset mathematics: fractions, roots, powers and brackets that grow.

CSS cannot size a bracket to its content or put a fraction's bar on the axis, so each piece knows its own height.
Heights are in ems, and follow the line height of `.math` in steps.css.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum, auto
from html import escape

from ..inputs.typography import printable

_UP, _DOWN, _AXIS, _BAR = 0.94, 0.26, 0.27, 0.1
_THIN_SPACES = "\u2009\u202f"
_ROOT_ROOM = 0.1
_SCRIPT = 0.72  # the size of a subscript or an exponent
_RADICAL = (
    '<svg viewBox="0 0 10 20" preserveAspectRatio="none" aria-hidden="true">'
    '<path d="M0,12.6 2.8,11.2 5.3,17.4 9.3,0 10,0 5.3,20 4.7,20 1.7,12.4 0.2,13z" fill="#1f2933"/></svg>'
)


class Binding(IntEnum):
    """How tightly a piece holds together. It needs brackets wherever a tighter one is expected."""

    CHOICE = auto()
    LOGIC = auto()
    NOT = auto()
    RELATION = auto()
    SUM = auto()
    SIGNED = auto()
    PRODUCT = auto()
    POWER = auto()
    ATOM = auto()


@dataclass(frozen=True)
class Box:
    html: str
    width: float  # roughly, in characters
    up: float = _UP  # above the baseline
    down: float = _DOWN
    binding: Binding = Binding.ATOM


def text(words: str) -> Box:
    return Box(escape(printable(words)), len(words.strip(_THIN_SPACES)))


def symbol(base: str, subscript: str) -> Box:
    lowered = f"<sub>{text(subscript).html}</sub>" if subscript else ""
    # A symbol that is shown as b/h needs brackets under an exponent.
    binding = Binding.SIGNED if "/" in base else Binding.ATOM
    return Box(f"<i>{text(base).html}</i>{lowered}", len(base) + _SCRIPT * len(subscript), binding=binding)


def address(words: str) -> Box:
    """What stands before a symbol to say whose it is."""
    return Box(f'<span class="address">{text(words).html}</span>', _SCRIPT * len(words))


def unbroken(box: Box) -> Box:
    return replace(box, html=f'<span class="whole">{box.html}</span>')


def row(*parts: Box | str, binding: Binding = Binding.ATOM) -> Box:
    items = [text(part) if isinstance(part, str) else part for part in parts] or [text("")]
    html, width = "".join(item.html for item in items), sum(item.width for item in items)
    return Box(html, width, max(item.up for item in items), max(item.down for item in items), binding)


def joined(separator: str, items: Sequence[Box], binding: Binding) -> Box:
    return row(*[part for item in items for part in (separator, item)][1:], binding=binding)


def fraction(above: Box, below: Box) -> Box:
    # An inline block stands on the baseline of its last line, which is the denominator's.
    drop = below.up + _BAR - _AXIS
    html = (
        f'<span class="fraction" style="vertical-align:{-drop:.2f}em">'
        f'<span class="above">{above.html}</span>{below.html}</span>'
    )
    up = above.up + above.down + _BAR + _AXIS
    return Box(html, max(above.width, below.width), up, drop + below.down, Binding.POWER)


def root(inner: Box) -> Box:
    html = (
        f'<span class="root"><span class="radical">√</span>{_RADICAL}<span class="radicand">{inner.html}</span></span>'
    )
    return Box(html, inner.width + 2, inner.up + _ROOT_ROOM, inner.down, Binding.POWER)


def power(base: Box, exponent: Box) -> Box:
    # The exponent's own em is smaller than the base's.
    lift = f' style="vertical-align:{(base.up - 0.7) / _SCRIPT:.2f}em"' if _is_tall(base) else ""
    html = f"{base.html}<sup{lift}>{exponent.html}</sup>"
    return Box(html, base.width + _SCRIPT * exponent.width, base.up, base.down, Binding.POWER)


def fenced(inner: Box, fences: str = "()") -> Box:
    if not _is_tall(inner):
        return row(fences[0], inner, fences[1])
    middle, scale = (inner.up - inner.down) / 2, inner.up + inner.down
    style = f"transform:translateY({_AXIS - middle:.2f}em) scale(1.2,{scale:.2f})"
    # A transform takes up no room, and a bracket may be alone on its line.
    style += f";margin-top:{inner.up - _UP:.2f}em;margin-bottom:{inner.down - _DOWN:.2f}em"
    left, right = (Box(f'<span class="fence" style="{style}">{fence}</span>', 1) for fence in fences)
    return row(left, inner, right)


def _is_tall(box: Box) -> bool:
    return box.up + box.down > 2
