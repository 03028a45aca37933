"""Writes one document for each student of a class."""

import os
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path

from ..inputs.files import safe_name
from .grading import Progress

_PDFS_FOR_A_PROCESS = 4  # starting one costs about as much as this many pages
_MOST_PROCESSES = 6  # each takes about 150 MB


def file_stems(students: Iterable[str]) -> list[str]:
    """A harmless file name for each, and no two alike, even where case is ignored."""
    counts: dict[str, int] = {}
    stems = []
    for stem in map(safe_name, students):
        count = counts[stem.casefold()] = counts.get(stem.casefold(), 0) + 1
        stems.append(stem if count == 1 else f"{stem} ({count})")  # a safe name has no brackets of its own
    return stems


def write_documents(pages: Iterable[str], paths: Sequence[Path], task: str, progress: Progress | None) -> list[str]:
    """Write each page of HTML to its path, PDFs on several cores. Returns a message for the user if there is one."""
    messages = []
    for done, message in enumerate(_written(iter(pages), paths), 1):
        messages += [message] if message else []
        if progress:
            progress(task, done, len(paths))
    return messages[:1]


def process_count(pdfs: int) -> int:
    """How many processes are worth starting for so many PDFs."""
    cores = os.cpu_count() or 1
    if hasattr(os, "sched_getaffinity"):  # a container may use only a few of its machine's cores
        cores = min(cores, len(os.sched_getaffinity(0)))
    return min(cores, _MOST_PROCESSES, pdfs // _PDFS_FOR_A_PROCESS)


def _written(pages: Iterator[str], paths: Sequence[Path]) -> Iterator[str]:
    from ..report.documents import write_document

    workers = process_count(sum(path.suffix == ".pdf" for path in paths))
    if workers < 2:
        yield from (write_document(page, path).message for page, path in zip(pages, paths, strict=True))
        return
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    # A fork would copy the lock of the thread that draws the progress bar.
    with ProcessPoolExecutor(workers, get_context("spawn")) as pool:
        for start in range(0, len(paths), size := 8 * workers):
            batch = pool.map(write_document, list(islice(pages, size)), paths[start : start + size])
            yield from (written.message for written in batch)
