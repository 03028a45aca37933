"""Reading files within the size limit, and writing them so that a failure loses nothing."""

import contextlib
import os
import re
import stat
import time
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

from .errors import InputError
from .limits import MAX_FILE_BYTES, MAX_FILE_NAME_BYTES

_WINDOWS_DEVICE = re.compile(r"(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)", re.IGNORECASE)
_TEMPORARY = re.compile(r"\.pitchline-(\d{1,9})-[0-9a-f]{16}\.tmp")
_ABANDONED_SECONDS = 3600
# On Windows a virus scanner or a search indexer holds a file for a moment after it is written.
_RETRY_PAUSES = (0.05, 0.1, 0.25, 0.5, 1.0)


def read_bytes(path: Path) -> bytes:
    """A file's content, or InputError if it cannot be read or is past the size limit."""
    try:
        if path.is_dir():
            raise InputError("this is a folder; name a file in it", file=str(path))
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except FileNotFoundError:
        raise InputError("there is no such file; check the name and the folder", file=str(path)) from None
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read this file ({_cause(error)})", file=str(path)) from None
    check_size(data, str(path))
    return data


def check_size(data: bytes, name: str) -> None:
    """Refuse content that is past the size limit."""
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"the file is too large: the limit is {MAX_FILE_BYTES // 10**6} MB", file=name)


def write_atomic(path: Path, data: str | bytes) -> None:
    """Write a whole file or, on any failure, leave the earlier one as it was. Text is written as UTF-8."""
    content = data.encode("utf-8", "replace") if isinstance(data, str) else data
    try:
        require_writable(path)
        target = Path(os.path.realpath(path))  # so that a link stays a link
        target.parent.mkdir(parents=True, exist_ok=True)
        _remove_abandoned(target.parent)
        _replace(target, content)
    except (OSError, ValueError) as error:
        raise InputError(
            f"cannot write this file ({_cause(error)}); any earlier version is unchanged. "
            "Check the folder, its permissions and the free space, and close the file in other programs.",
            file=str(path),
        ) from None


def require_writable(path: Path) -> None:
    """Refuse to replace a folder, a device, or a file that its owner has made read-only."""
    try:
        mode = path.stat().st_mode
    except (OSError, ValueError):
        return  # there is nothing to replace, or the write itself will say what is wrong
    if not stat.S_ISREG(mode):
        raise InputError("cannot write here: this is a folder or a device; name a file", file=str(path))
    if not mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH) or not os.access(path, os.W_OK):
        raise InputError(
            "this file is read-only, so it was left as it is; make it writable, or write into another folder",
            file=str(path),
        )


@contextlib.contextmanager
def locked(path: Path, *, seconds: float, busy: str) -> Iterator[None]:
    """Shut out all others who lock this file, in any process or thread. After `seconds`, `busy` is the message."""
    from filelock import FileLock, Timeout

    target = Path(os.path.realpath(path))
    lock_file = target.with_name(f".{target.name}.lock")
    lock = FileLock(lock_file, timeout=seconds)
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except Timeout:
        raise InputError(busy, file=str(path)) from None
    except OSError as error:
        problem = f"cannot write here ({_cause(error)}); check the folder and its permissions"
        raise InputError(problem, file=str(path)) from None
    try:
        yield
    finally:
        # Safe only while it is held: filelock makes a waiter that wins a deleted file start again.
        # Windows refuses, and there filelock deletes it on release.
        with contextlib.suppress(OSError):
            lock_file.unlink()
        lock.release()


def safe_name(text: str) -> str:
    """A user's text as one harmless file name on Linux and Windows. Different texts may give the same name."""
    name = re.sub(r"[^\w.-]+", "_", unicodedata.normalize("NFKC", text))
    name = re.sub(r"\.{2,}", ".", name).lstrip("._-")
    name = name.encode()[:MAX_FILE_NAME_BYTES].decode(errors="ignore").rstrip("._-") or "unnamed"
    return f"_{name}" if _WINDOWS_DEVICE.match(name) else name


def _replace(target: Path, content: bytes) -> None:
    temporary = target.with_name(f".pitchline-{os.getpid()}-{os.urandom(8).hex()}.tmp")
    try:
        with temporary.open("xb") as file:
            # Some file systems have no permissions to copy, and a new file has none to keep.
            with contextlib.suppress(OSError):
                temporary.chmod(stat.S_IMODE(target.stat().st_mode))
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        _rename(temporary, target)
    finally:
        with contextlib.suppress(OSError):
            temporary.unlink()


def _rename(temporary: Path, target: Path) -> None:
    """Windows refuses to replace a file that another program has open."""
    for pause in (*_RETRY_PAUSES, None):
        try:
            temporary.replace(target)
            return
        except PermissionError as error:
            if pause is None:
                raise InputError(
                    f"cannot replace this file ({_cause(error)}), so it is unchanged. Close {target.name} in any "
                    "program that has it open, such as a PDF viewer, and try again.",
                    file=str(target),
                ) from None
            time.sleep(pause)


@lru_cache(maxsize=64)  # once for each folder, however many files go into it
def _remove_abandoned(folder: Path) -> None:
    """Remove the temporary files of writers that were killed."""
    for path in folder.glob(".pitchline-*.tmp"):
        match = _TEMPORARY.fullmatch(path.name)
        with contextlib.suppress(OSError):
            if match and (_has_ended(int(match[1])) or time.time() - path.stat().st_mtime > _ABANDONED_SECONDS):
                path.unlink()


def _has_ended(process_id: int) -> bool:
    if os.name != "posix":
        return False  # on Windows, os.kill would end it
    try:
        os.kill(process_id, 0)
    except ProcessLookupError:
        return True
    except PermissionError:
        pass  # it is another user's
    return False


def _cause(error: Exception) -> str:
    return (getattr(error, "strerror", None) or str(error)).lower()
