import errno
import os
import stat

import pytest

from pitchline.inputs.errors import InputError
from pitchline.inputs.files import safe_name, write_atomic

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions and links")


def test_writes_text_and_bytes_in_new_folders(tmp_path):
    path = tmp_path / "a" / "b" / "out.txt"
    write_atomic(path, b"old")
    write_atomic(path, "20°\n")
    assert path.read_bytes() == b"20\xc2\xb0\n"
    assert list(path.parent.iterdir()) == [path]


@posix
def test_permissions_are_normal_and_then_kept(tmp_path):
    path, ordinary, link = tmp_path / "out", tmp_path / "ordinary", tmp_path / "link"
    ordinary.touch()
    write_atomic(path, "x")
    assert path.stat().st_mode == ordinary.stat().st_mode
    path.chmod(0o600)
    link.symlink_to(path)
    write_atomic(link, "y")
    assert (path.read_text(), stat.S_IMODE(path.stat().st_mode), link.is_symlink()) == ("y", 0o600, True)


@pytest.mark.parametrize(("call", "code"), [("os.fsync", errno.ENOSPC), ("pathlib.Path.replace", errno.EACCES)])
def test_a_failure_leaves_the_earlier_file_whole(tmp_path, monkeypatch, call, code):
    def fail(*_):
        raise OSError(code, os.strerror(code))

    path = tmp_path / "out"
    path.write_text("earlier")
    monkeypatch.setattr(call, fail)
    with pytest.raises(InputError, match=os.strerror(code).lower()):
        write_atomic(path, "later")
    assert path.read_text() == "earlier"
    assert list(tmp_path.iterdir()) == [path]


def test_a_folder_or_file_in_the_way(tmp_path):
    (tmp_path / "file").touch()
    for path in (tmp_path, tmp_path / "file" / "out"):
        with pytest.raises(InputError, match="cannot write"):
            write_atomic(path, "x")


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("007", "007"),
        ("Student 007", "Student_007"),
        ("../../up", "up"),
        ('C:\\a<b>|"?*', "C_a_b"),
        ("-rf", "rf"),
        ("nul.txt", "_nul.txt"),
        ("COM¹", "_COM1"),
        ("Größe. ", "Größe"),
        ("..", "unnamed"),
        ("a\x00\n\u202eb", "a_b"),
        ("é" * 500, "é" * 60),
    ],
)
def test_safe_name(text, name):
    assert safe_name(text) == name
