import math
import os
import subprocess
import sys
from pathlib import Path

import pytest

from pitchline.cli import main
from pitchline.report import NoPdfError
from pitchline.report.documents import html_to_pdf

ROOT = Path(__file__).parent.parent


@pytest.fixture(scope="session", autouse=True)
def only_dejavu(tmp_path_factory):
    """Hides every font but DejaVu, the widest that our pages fall back on, so that no test leans on another."""
    found = next(Path("/usr/share/fonts").rglob("DejaVuSans.ttf"), None)
    with pytest.MonkeyPatch.context() as patch:
        if found:
            folder = tmp_path_factory.mktemp("fonts")
            families = {"sans-serif": "Sans", "serif": "Serif", "monospace": "Sans Mono"}
            aliases = "".join(
                f"<alias><family>{generic}</family><prefer><family>DejaVu {name}</family></prefer></alias>"
                for generic, name in families.items()
            )
            settings = f"<fontconfig><dir>{found.parent}</dir><cachedir>{folder}</cachedir>{aliases}</fontconfig>"
            (folder / "fonts.conf").write_text(settings, encoding="utf-8")
            patch.setenv("FONTCONFIG_FILE", str(folder / "fonts.conf"))
        yield


@pytest.fixture(scope="session")
def examples():
    return ROOT / "examples"


@pytest.fixture
def chipper():
    """A fresh problem dict: Mott's wood chipper duty."""
    return {
        "title": "Wood chipper drive",
        "duty": {
            "power": 3,
            "input_speed": 1750,
            "output_speed": [460, 465],
            "driver": "electric motor",
            "driven": "wood chipper",
            "life": 3000,
        },
        "choices": {},
    }


@pytest.fixture
def cli(tmp_path):
    """Runs the command line as its own process, in an empty folder."""

    def run(*arguments, **options):
        command = [sys.executable, "-m", "pitchline", *map(str, arguments)]
        defaults = {"cwd": tmp_path, "env": os.environ | {"COLUMNS": "120"}, "timeout": 120}
        return subprocess.run(command, capture_output=True, encoding="utf-8", check=False, **defaults | options)

    return run


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Runs a command in this process, which is much quicker than `cli`, and gives its status and output."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")

    def command(*arguments):
        with pytest.raises(SystemExit) as stopped:
            main([str(argument) for argument in arguments])
        return stopped.value.code, *capsys.readouterr()

    return command


@pytest.fixture(scope="session")
def lacking():
    """Skips a test for want of a tool, except in CI, which must have them all."""

    def skip_or_fail(reason):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)

    return skip_or_fail


@pytest.fixture(scope="session")
def pango(lacking):
    try:
        html_to_pdf("")
    except NoPdfError:
        lacking("a PDF needs the Pango library")


@pytest.fixture
def gear_geometry():
    """Makes a record's `summary.geometry` for full-depth teeth at the standard center distance."""

    def make(teeth, module=2.0, pressure_angle=20.0, helix_angle=0.0, shift=(0.0, 0.0), tool_radius=0.3):
        transverse = module / math.cos(math.radians(helix_angle))
        geometry = {"module": module, "pressure_angle": pressure_angle, "helix_angle": helix_angle}
        for i, count, x in zip((1, 2), teeth, shift, strict=True):
            geometry |= {
                f"teeth_{i}": count,
                f"shift_{i}": x,
                f"tip_diameter_{i}": count * transverse + 2 * module * (1 + x),
                f"root_diameter_{i}": count * transverse - 2 * module * (1.25 - x),
                f"tool_radius_{i}": tool_radius,
                f"face_width_{i}": 10 * module,
            }
        return geometry | {"center_distance": sum(teeth) * transverse / 2}

    return make
