"""Reads the user's lines: from a terminal, with editing and completion, or else from a pipe or a file."""

import re
import sys
from collections.abc import Callable, Iterator, Sequence

from ..inputs.text import decode
from ..inputs.typography import printable

# Takes the prompt, and the answers and the symbols to complete from. Raises EOFError at the end of the input.
Reader = Callable[[str, Sequence[str], Sequence[str]], str]

_MENU_ROWS = 4
_BEGUN_SYMBOL = re.compile(r"\s*(?:(?:back|why|unpin|pin|steps)\s+)?([A-Za-z][\w.]*)", re.IGNORECASE)


def has_terminal() -> bool:
    return bool(sys.stdin and sys.stdin.isatty() and sys.stderr.isatty())


def line_reader() -> Reader:
    # On Windows, prompt_toolkit draws through standard output's console, whichever stream it is given.
    can_edit = has_terminal() and (sys.platform != "win32" or sys.stdout.isatty())
    return _terminal_reader() if can_edit else _read_plain


def symbol_completions(line: str, symbols: Sequence[str]) -> tuple[str, list[str]]:
    """The symbol that the line has begun, and how it can go on: as far as the next dot, so an address comes first."""
    begun = _BEGUN_SYMBOL.fullmatch(line)
    if not begun:
        return "", []
    typed = begun[1]
    fitting = (symbol for symbol in symbols if symbol.casefold().startswith(typed.casefold()))
    ends = (symbol[: len(typed)] + symbol[len(typed) :].partition(".")[0] for symbol in fitting)
    return typed, list(dict.fromkeys(ends))


def _terminal_reader() -> Reader:
    from prompt_toolkit import PromptSession
    from prompt_toolkit.completion import CompleteEvent, Completer, Completion, WordCompleter, merge_completers
    from prompt_toolkit.document import Document
    from prompt_toolkit.output import create_output

    session: PromptSession[str] = PromptSession(output=create_output(stdout=sys.stderr))

    class SymbolCompleter(Completer):
        def __init__(self, symbols: Sequence[str]) -> None:
            self._symbols = symbols

        def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterator[Completion]:
            # Unasked, a menu of symbols would open over every answer that is a word.
            if complete_event.completion_requested:
                typed, ends = symbol_completions(document.text_before_cursor, self._symbols)
                yield from (Completion(end, -len(typed)) for end in ends)

    def read(prompt: str, names: Sequence[str], symbols: Sequence[str]) -> str:
        answers = WordCompleter(list(names), ignore_case=True, sentence=True, match_middle=True)
        return session.prompt(
            [("bold", printable(prompt))],
            completer=merge_completers([answers, SymbolCompleter(symbols)]),
            complete_while_typing=bool(names),
            reserve_space_for_menu=_MENU_ROWS,
        )

    return read


def _read_plain(prompt: str, _names: Sequence[str], _symbols: Sequence[str]) -> str:
    print(printable(prompt), end="", file=sys.stderr, flush=True)
    data = sys.stdin.buffer.readline() if sys.stdin else b""
    line = decode(data, "standard input").rstrip("\n")
    if not has_terminal():  # a terminal has shown it already
        print(printable(line), file=sys.stderr)
    if not data:
        raise EOFError
    return line
