import tomllib
from importlib.resources import files

import pytest
import tomli_w


@pytest.fixture
def overlay(tmp_path):
    """Writes a --rules folder: `tables` maps a built-in table to a filter of its rows, `steps` a file name to TOML."""

    def write(tables=(), steps=()):
        folder = tmp_path / "overlay"
        for path, keep in dict(tables).items():
            table = tomllib.loads(files("pitchline.tables").joinpath(f"{path}.toml").read_text(encoding="utf-8"))
            table["rows"] = [row for row in table["rows"] if keep(row)]
            (folder / "tables").mkdir(parents=True, exist_ok=True)
            (folder / "tables" / f"{path.partition('/')[2]}.toml").write_text(tomli_w.dumps(table), encoding="utf-8")
        for name, text in dict(steps).items():
            (folder / "rules/mott").mkdir(parents=True, exist_ok=True)
            (folder / "rules/mott" / f"{name}.toml").write_text(text, encoding="utf-8")
        return folder

    return write


@pytest.fixture
def nearly():
    """Values by symbol, with each float matching to one part in 10⁹."""
    return lambda values: {
        symbol: pytest.approx(value, rel=1e-9) if isinstance(value, float) else value
        for symbol, value in values.items()
    }
