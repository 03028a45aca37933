"""The engine knows nothing of gears, so its tests size a rope."""

import pytest

from pitchline.engine.compiler import compile_method
from pitchline.engine.givens import read_givens
from pitchline.engine.library import Library
from pitchline.engine.problem import Problem
from pitchline.engine.walk import Walk

ROPE = {
    "rules/rope/method.toml": """
        title = "Rope"
        steps = ["load", "size", "safety"]
        [summary]
        headline = "A rope of {d}"
        lowest = "n"
    """,
    "rules/rope/load.toml": """
        number = "1"
        title = "Load"
        value = [{ symbol = "W", unit = "force", duty = "load", required = true }]
    """,
    "rules/rope/size.toml": """
        number = "2"
        title = "Size"
        value = [{ symbol = "d", unit = "mm", decision = true, formula = "4" }]
        remedy = [{ id = "thicker", change = "d", to = "above(column('ropes', 'd'), d)", advice = "Use {d}." }]
    """,
    "rules/rope/safety.toml": """
        number = "3"
        title = "Safety"
        value = [{ symbol = "n", formula = "cell('ropes', d, 'strength') / W" }]
        check = [{ id = "strong", holds = "n >= 2", otherwise = "Only {n}.", remedies = ["thicker"] }]
    """,
    "tables/ropes.toml": """
        title = "Ropes"
        source = "Made up"
        columns = [{ name = "d", title = "Diameter" }, { name = "strength", title = "Strength" }]
        rows = [[4, 100], [6, 200], [8, 400]]
    """,
}


@pytest.fixture
def write_files():
    def write(folder, files):
        for name, text in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(text, encoding="utf-8")
        return folder

    return write


@pytest.fixture
def rope(tmp_path, write_files):
    """Compiles the rope method, with a user's files laid over it."""

    def compiled(overlay=None, method="rope", kind=""):
        base = write_files(tmp_path / "base", ROPE)
        custom = write_files(tmp_path / "custom", overlay) if overlay else None
        return compile_method(Library(base / "rules", base / "tables", (), custom), method, None, kind)

    return compiled


@pytest.fixture
def rope_walk(rope):
    def start(load, overlay=None, **choices):
        method = rope(overlay)
        return Walk(method, read_givens(Problem(duty={"load": load}, choices=choices), method))

    return start
