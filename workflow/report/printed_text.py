"""The text that a report prints, read from its HTML, so that a PDF's pages can be held against it."""

import re
import unicodedata
from dataclasses import dataclass, field
from html.parser import HTMLParser

# Only these are compared. Every font has them, whereas other characters depend on the fonts where the PDF was made.
_UNCOMPARED = re.compile(r"[^A-Za-z0-9.−≤≥⁻⁰¹²³⁴⁵⁶⁷⁸⁹†]")
_LIGATURE = re.compile("[\ufb00-\ufb06]")
_BLOCK_TAGS = frozenset({"h1", "h2", "h3", "h4", "p", "li", "tr", "thead", "figcaption"})
_VOID_TAGS = frozenset({"meta", "br", "wbr", "col", "hr"})
_UNPRINTED_TAGS = frozenset({"head", "title"})
# Less than the narrowest cell holds on one page.
_PAGE_OF_CHARS, _PAGE_OF_LINES = 1000, 40


def compared(text: str) -> str:
    """The characters of a text that a PDF is sure to give back, whatever its fonts and line breaks."""
    text = _LIGATURE.sub(lambda match: unicodedata.normalize("NFKC", match[0]), text)
    return _UNCOMPARED.sub("", unicodedata.normalize("NFD", text))


@dataclass
class Block:
    """A heading, a paragraph, or a row or the head of a table."""

    words: str = ""  # all that it says
    text: str = ""  # the compared characters, without those in `deferred`
    # A drawing, and what stands under a root sign, is drawn after the rest of its page. Each has its place in `text`.
    deferred: list[tuple[int, str]] = field(default_factory=list)
    table_head: str = ""  # for a row, what is printed again above it if it starts a page
    is_row: bool = False
    typed_lines: int = 0  # the line breaks in a user's text, which are kept in print

    @property
    def keeps_its_order(self) -> bool:
        """False if a part of it runs from right to left."""
        return not any(unicodedata.bidirectional(char) in ("R", "AL", "AN") for char in self.words)

    @property
    def may_fill_a_page(self) -> bool:
        """If so its cells run side by side over several pages, in an order that depends on the fonts."""
        is_long = len(" ".join(self.words.split())) > _PAGE_OF_CHARS or self.typed_lines > _PAGE_OF_LINES
        return self.is_row and is_long


@dataclass(frozen=True)
class PrintedText:
    blocks: list[Block]
    margins: dict[str, str]  # the running "head", "flag" and "foot"


def printed_text(html: str) -> PrintedText:
    """The text of one of our documents, in the order in which its PDF draws it."""
    reader = _Reader()
    reader.feed(html)
    return PrintedText([block for block in reader.blocks if block.text or block.deferred], reader.margins)


def _is_drawn_last(tag: str, classes: str) -> bool:
    return tag == "svg" or classes == "root"


class _Reader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.blocks = [Block()]
        self.margins = {"head": "", "flag": "", "foot": ""}
        self._open: list[tuple[str, str]] = []  # each open element's tag and class
        self._table_heads = [""]
        self._open_deferred: list[int] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in _VOID_TAGS:
            return
        classes = dict(attrs).get("class") or ""
        if tag == "table":
            self._table_heads.append("")
        elif _is_drawn_last(tag, classes):
            self._open_deferred.append(len(self.blocks[-1].deferred))
            self.blocks[-1].deferred.append((len(self.blocks[-1].text), ""))
        elif self._bounds_a_block(tag):
            self.blocks.append(Block(table_head=self._table_heads[-1], is_row=tag == "tr"))
        elif tag in ("td", "th", "div", "text"):
            self.blocks[-1].words += " "
        self._open.append((tag, classes))

    def handle_endtag(self, tag: str) -> None:
        if tag in _VOID_TAGS:
            return
        _, classes = self._open.pop()
        if tag == "table":
            self._table_heads.pop()
        elif _is_drawn_last(tag, classes):
            self._open_deferred.pop()
        elif self._bounds_a_block(tag):
            if tag == "thead":
                self._table_heads[-1] = self.blocks[-1].text
            self.blocks.append(Block())

    def handle_data(self, data: str) -> None:
        if any(tag in _UNPRINTED_TAGS or "on-screen" in classes for tag, classes in self._open):
            return
        if any(classes == "running" for _, classes in self._open):
            name = self._open[-1][1].removeprefix("running-")
            if name in self.margins:
                self.margins[name] += data
            return
        block = self.blocks[-1]
        block.words += data
        if any(classes == "typed" for _, classes in self._open):
            block.typed_lines += data.count("\n")
        if self._open_deferred:
            place, text = block.deferred[self._open_deferred[-1]]
            block.deferred[self._open_deferred[-1]] = place, text + compared(data)
        else:
            block.text += compared(data)

    def _bounds_a_block(self, tag: str) -> bool:
        in_a_table_head = any(outer == "thead" for outer, _ in self._open)
        return tag in _BLOCK_TAGS and not in_a_table_head and not self._open_deferred
