import pytest

from pitchline import Record, design
from pitchline.review import save_record


@pytest.fixture
def record(chipper):
    chipper["choices"]["JP"] = {"value": 0.325, "reason": "read from the chart"}
    return design(chipper)


@pytest.fixture
def stronger(record, chipper):
    return design(chipper | {"duty": chipper["duty"] | {"power": 4}})


@pytest.fixture
def path(record, tmp_path):
    save_record(record, tmp_path / "drive.record.toml")
    return tmp_path / "drive.record.toml"


@pytest.fixture
def house_rules(examples):
    return examples / "house_rules"


@pytest.fixture(scope="session")
def edit():
    """Changes entries of a record, each given as its keys and then its new value. `reseal` renews the digest."""

    def edited(record, *changes, reseal=False):
        data = record.model_dump(mode="json")
        for *parents, key, value in changes:
            holder = data
            for parent in parents:
                holder = holder[parent]
            if value is None:
                del holder[key]
            else:
                holder[key] = value
        result = Record.model_validate(data)
        return result.model_copy(update={"digest": result.content_digest()}) if reseal else result

    return edited


@pytest.fixture(scope="session")
def example_records(examples):
    """A record of every example, so that each method is covered."""
    problems = [file for file in sorted(examples.rglob("*.toml")) if "\n[duty]" in file.read_text(encoding="utf-8")]
    return [design(file) for file in problems]
