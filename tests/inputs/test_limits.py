"""Each refusal past a limit runs in a process of its own, with 512 MB of memory and 10 s of processor time."""

import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's caps on memory and time")

SCRIPT = """
import io, os, resource, zipfile
from pathlib import Path
os.environ["OPENBLAS_NUM_THREADS"] = "1"
resource.setrlimit(resource.RLIMIT_AS, (512 * 2**20,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (10, 10))
from pitchline.inputs.errors import InputError
from pitchline.inputs.files import write_atomic
from pitchline.inputs.limits import *
from pitchline.inputs.quantities import read_range
from pitchline.inputs.sheets import parse_sheet
from pitchline.inputs.text import parse_toml, read_text

def zipped(content):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", content)
    return stream.getvalue()

try:
    {}
except InputError as error:
    print(error)
"""

CASES = {
    "file": ("open('big', 'wb').truncate(2**32); read_text(Path('big'))", "20 MB"),
    "TOML size": (r"parse_toml('a = 1\n' * MAX_TOML_CHARS, 'f')", "too large"),
    "lists": ("parse_toml('a = ' + '[' * 10**6, 'f')", "nested too deeply"),
    "lists after a slip": (r"parse_toml('b = 3 hp\na = ' + '[' * 10**5, 'f')", "nested too deeply"),
    "tables": ("parse_toml('a = ' + '{a = ' * 40 + '1' + '}' * 40, 'f')", "nested too deeply"),
    "dotted key": ("parse_toml('a.' * 900_000 + 'a = 1', 'f')", "nested too deeply"),
    "open strings": (r"""parse_toml((chr(92) + '"' * 3 + '\n') * 300_000, 'f')""", "line 1"),
    "digits": ("parse_toml('a = ' + '9' * 10**6, 'f')", "too many digits"),
    "value": ("read_range('9-' * 10**6, 'mm')", "200 characters"),
    "power tower": ("read_range('9 mm**9**9**9**9', 'mm')", "not a known unit"),
    "rows": (r"parse_sheet(b'a,b\n' * 10**6, 'f')", "too many rows"),
    "empty rows": (r"parse_sheet(b'\n' * MAX_FILE_BYTES, 'f')", "too many rows"),
    "columns": ("parse_sheet(b'a,' * 5000, 'f')", "too many columns"),
    "cells": ("parse_sheet(b',' * MAX_FILE_BYTES, 'f')", "too many cells"),
    "padded cells": (r"parse_sheet(b'a' + b',' * 500_000 + b'\n1' * 40_000, 'f')", "too many cells"),
    "unpacked": ("parse_sheet(zipped(bytes(MAX_UNPACKED_BYTES + 1)), 'f')", "50 MB unpacked"),
    "tags": ("parse_sheet(zipped(b'<c/>' * 5_000_000), 'f')", "XML tags"),
}


def refusal(statement, folder):
    script = SCRIPT.format(statement)
    done = subprocess.run([sys.executable, "-c", script], cwd=folder, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stderr[-1000:]
    return done.stdout


@pytest.mark.parametrize("case", CASES)
def test_past_a_limit(case, tmp_path):
    statement, message = CASES[case]
    assert message in refusal(statement, tmp_path)


def test_a_write_cut_short_leaves_the_earlier_file(tmp_path):
    path = tmp_path / "out"
    path.write_text("earlier")
    statement = "resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)); write_atomic(Path('out'), 'x' * 10**5)"
    assert "cannot write" in refusal(statement, tmp_path)
    assert (path.read_text(), list(tmp_path.iterdir())) == ("earlier", [path])
