"""Reading files within the size limit, and writing them so that a failure loses nothing."""

import contextlib
import os
import re
import stat
import unicodedata
from pathlib import Path

from .errors import InputError
from .limits import MAX_FILE_BYTES, MAX_FILE_NAME_BYTES

_WINDOWS_DEVICE = re.compile(r"(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)", re.IGNORECASE)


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
        if path.exists() and not path.is_file():
            raise InputError("cannot write here: this is a folder or a device; name a file", file=str(path))
        target = Path(os.path.realpath(path))  # so that a link stays a link
        target.parent.mkdir(parents=True, exist_ok=True)
        _replace(target, content)
    except (OSError, ValueError) as error:
        raise InputError(
            f"cannot write this file ({_cause(error)}); any earlier version is unchanged. "
            "Check the folder, its permissions and the free space, and close the file in other programs.",
            file=str(path),
        ) from None


def safe_name(text: str) -> str:
    """A user's text as one harmless file name on Linux and Windows. Different texts may give the same name."""
    name = re.sub(r"[^\w.-]+", "_", unicodedata.normalize("NFKC", text))
    name = re.sub(r"\.{2,}", ".", name).lstrip("._-")
    name = name.encode()[:MAX_FILE_NAME_BYTES].decode(errors="ignore").rstrip("._-") or "unnamed"
    return f"_{name}" if _WINDOWS_DEVICE.match(name) else name


def _replace(target: Path, content: bytes) -> None:
    temporary = target.with_name(f".{os.urandom(8).hex()}.tmp")
    try:
        with temporary.open("xb") as file:
            # Some file systems have no permissions to copy, and a new file has none to keep.
            with contextlib.suppress(OSError):
                temporary.chmod(stat.S_IMODE(target.stat().st_mode))
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(target)
    finally:
        with contextlib.suppress(OSError):
            temporary.unlink()


def _cause(error: Exception) -> str:
    return (getattr(error, "strerror", None) or str(error)).lower()
