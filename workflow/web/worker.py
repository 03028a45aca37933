"""Lays out PDFs in another process: in a thread, WeasyPrint would slow every other page."""

import asyncio
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import contextmanager

from ..engine.record import Record
from ..inputs.errors import InputError
from ..report import render_pdf


class PdfWorker:
    """The process starts with the first PDF. Only the event loop's thread may call this."""

    def __init__(self) -> None:
        self._pool: ProcessPoolExecutor | None = None

    async def render(self, record: Record) -> bytes:
        # A fork would copy locks that the server's other threads hold.
        self._pool = self._pool or ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _follow_server)
        try:
            with _ctrl_c_held():
                rendering = self._pool.submit(render_pdf, record)
            return await asyncio.wrap_future(rendering)
        except BrokenExecutor:
            self._pool = None
            raise InputError("the process that lays out PDFs stopped; try again") from None

    def close(self) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)


@contextmanager
def _ctrl_c_held() -> Iterator[None]:
    """A process that starts in here inherits the block, and so prints no traceback if Ctrl-C comes as it loads."""
    if sys.platform == "win32":
        yield
        return
    earlier = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, earlier)


def _follow_server() -> None:
    """Leave Ctrl-C to the server, and end with it even if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_exit_with_server, daemon=True).start()


def _exit_with_server() -> None:
    if server := multiprocessing.parent_process():
        server.join()
        os._exit(0)
