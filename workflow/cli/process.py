"""Lets a command finish its files, whatever becomes of its output or of its terminal."""

import contextlib
import errno
import os
import signal
import sys
import threading
from collections.abc import Iterator
from types import FrameType
from typing import Any, TextIO

from ..inputs.errors import InputError

_KILLED = 128  # plus the signal's number, as a shell reports it


class _Output:
    """A stream that notes its first failure and swallows the rest, so that the work can go on."""

    def __init__(self, stream: TextIO) -> None:
        self.stream = stream
        self.failure: OSError | None = None

    def __getattr__(self, name: str) -> Any:
        return getattr(self.stream, name)

    def write(self, text: str) -> int:
        with self._guarded():
            self.stream.write(text)
        return len(text)

    def flush(self) -> None:
        with self._guarded():
            self.stream.flush()

    @contextlib.contextmanager
    def _guarded(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            self.failure = self.failure or error
            # Or Python would fail again as it flushes the stream at exit.
            with contextlib.suppress(OSError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
                os.dup2(nowhere.fileno(), self.stream.fileno())


@contextlib.contextmanager
def guarded_output() -> Iterator[None]:
    """A reader that stops, as `head` does, stops nothing else. Any other failure to print is an error at the end."""
    streams = sys.stdout, sys.stderr
    results, messages = (_Output(stream) if stream and not stream.isatty() else None for stream in streams)
    sys.stdout, sys.stderr = results or streams[0], messages or streams[1]
    try:
        yield
    finally:
        for output in filter(None, (results, messages)):
            output.flush()
        sys.stdout, sys.stderr = streams
        if results and results.failure and not _is_closed_pipe(results.failure):
            cause = (results.failure.strerror or str(results.failure)).lower()
            raise InputError(f"cannot write the result ({cause}); send it somewhere else", file="standard output")


def _is_closed_pipe(error: OSError) -> bool:
    # Windows reports a closed pipe as an invalid argument.
    return isinstance(error, BrokenPipeError) or (sys.platform == "win32" and error.errno == errno.EINVAL)


@contextlib.contextmanager
def tidy_on_kill() -> Iterator[None]:
    """Turn a request to end into an exit, so that temporary files and locks are removed on the way out."""
    names = ("SIGTERM", "SIGHUP") if threading.current_thread() is threading.main_thread() else ()
    numbers = [getattr(signal, name) for name in names if hasattr(signal, name)]
    # One that is ignored, as SIGHUP is under nohup, stays so.
    numbers = [number for number in numbers if signal.getsignal(number) == signal.SIG_DFL]
    for number in numbers:
        signal.signal(number, _exit)
    try:
        yield
    finally:
        for number in numbers:
            signal.signal(number, signal.SIG_DFL)


def _exit(number: int, _frame: FrameType | None) -> None:
    raise SystemExit(_KILLED + number)
