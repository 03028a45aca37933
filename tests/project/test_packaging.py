import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
FOLDERS = {"workflow": "pitchline", **{name: f"pitchline/{name}" for name in ("rules", "tables", "reports")}}


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    """A wheel built from a copy of the tree, with the installed setuptools so that nothing is fetched."""
    copy = tmp_path_factory.mktemp("source")
    for folder in FOLDERS:
        shutil.copytree(ROOT / folder, copy / folder, ignore=shutil.ignore_patterns("__pycache__"))
    for file in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / file, copy)
    subprocess.run([sys.executable, "-m", "build", "--wheel", "--no-isolation", copy], check=True, capture_output=True)
    return next((copy / "dist").glob("*.whl"))


def test_the_wheel_holds_the_whole_tree_and_nothing_else(wheel):
    tree = {
        f"{installed}/{path.relative_to(ROOT / folder).as_posix()}"
        for folder, installed in FOLDERS.items()
        for path in (ROOT / folder).rglob("*")
        if path.is_file() and "__pycache__" not in path.parts and not path.name.startswith(".")
    }
    assert {name for name in zipfile.ZipFile(wheel).namelist() if ".dist-info/" not in name} == tree


def test_the_wheel_designs_outside_the_checkout(wheel, tmp_path, examples):
    zipfile.ZipFile(wheel).extractall(tmp_path / "site")
    script = "import json, sys, pitchline.designing as d; print(json.dumps([str(d.load_library().table_source('steels').file), d.design(sys.argv[1]).verdict]))"  # noqa: E501
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    command = [sys.executable, "-c", script, examples / "wood_chipper.toml"]
    table, verdict = json.loads(subprocess.check_output(command, cwd=tmp_path, env=environment))
    assert Path(table).is_relative_to(tmp_path)
    assert verdict == "pass"
