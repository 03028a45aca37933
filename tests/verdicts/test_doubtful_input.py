"""An input is read as it was meant, or questioned."""

import pytest

from pitchline import InputError, design
from pitchline.designing import prepare
from pitchline.engine.storage import parse_record, record_to_toml
from pitchline.review import verify


def read(problem, section="choices", **entries):
    """The givens, by symbol."""
    return prepare(problem | {section: problem.get(section, {}) | entries}).givens


@pytest.mark.parametrize(
    ("key", "typed"),
    [
        ("life", "20.000 Std"),
        ("life", "17.520"),
        ("life", "500.000 cycles"),
        ("power", "2.200 W"),
        ("input_speed", "1.455 rpm"),
        ("input_speed", "1.450 1/min"),
        ("output_speed", ["1.450", "1.460"]),
        ("output_speed", "1.450 to 1.460 rpm"),
    ],
)
def test_a_point_that_likely_groups_thousands_is_questioned(chipper, key, typed):
    with pytest.raises(InputError, match=rf"duty.{key}: .* is ambiguous: it could be [\d.]+ or \d{{4,}}"):
        read(chipper, "duty", **{key: typed})


def test_so_is_a_bare_number_in_a_file(examples, tmp_path):
    text = (examples / "wood_chipper.toml").read_text(encoding="utf-8")
    (tmp_path / "a.toml").write_text(text.replace('"3000 h"', "3.000"), encoding="utf-8")
    with pytest.raises(InputError, match="3 or 3000 h"):
        design(tmp_path / "a.toml")
    (tmp_path / "b.toml").write_text(text + "[choices]\nF = 1.250\n", encoding="utf-8")
    (tmp_path / "c.toml").write_text(text + "[choices]\nF = 1.25\n", encoding="utf-8")
    assert design(tmp_path / "b.toml").digest == design(tmp_path / "c.toml").digest


def test_a_point_that_only_may_group_thousands_is_a_decimal_point_with_a_warning(chipper):
    chipper["duty"]["power"] = "2.200 kW"
    assert any("read as 2.2 kW, and not as 2200" in warning for warning in design(chipper).warnings)


@pytest.mark.parametrize(
    ("section", "key", "typed", "symbol", "value"),
    [
        ("duty", "input_speed", "385.714 rpm", "n_in", 385.714),
        ("duty", "input_speed", "1.4550 rpm", "n_in", 1.455),
        ("duty", "input_speed", "33 1/3 rpm", "n_in", 100 / 3),
        ("duty", "power", "2.237 hp", "P", 2.237),
        ("duty", "power", "3/4 hp", "P", 0.75),
        ("duty", "power", "1/20 hp", "P", 0.05),
        ("choices", "F", "1.250 in", "F", 1.25),
        ("choices", "F", "15/16", "F", 0.9375),
        ("choices", "F", "12/16 in", "F", 0.75),
        ("choices", "C", "43/12 in", "C", 43 / 12),
        ("choices", "VR", "68/18", "VR", 68 / 18),
        ("choices", "m", "2M", "m", 2),
        ("choices", "m", "M2", "m", 2),
        ("choices", "m", "m 2,5", "m", 2.5),
        ("choices", "m", "0.002 m", "m", 2),
        ("choices", "kv", 1.3, "Kv", 1.3),
        ("choices", "f", 1.1, "F", 1.1),
        ("choices", "Sac", "120 ksi", "sacG", 120000),
        ("choices", "s_c", "120 ksi", "sc", 120000),
    ],
)
def test_what_has_one_meaning_is_read_without_remark(chipper, section, key, typed, symbol, value):
    given = read(chipper, section, **{key: typed})[symbol]
    assert (given.value, given.warning) == (pytest.approx(value), "")


@pytest.mark.parametrize(
    ("section", "key", "typed"),
    [
        ("duty", "output_speed", "460/465 rpm"),
        ("duty", "input_speed", "1725/1425 rpm"),
        ("duty", "power", "15/22 kW"),
        ("choices", "HB", "300/250"),
        ("choices", "Pd", "16/32"),
        ("choices", "Pd", "3/4"),
        ("choices", "F", "41/35 mm"),
        ("choices", "NP", "60/3"),
        ("choices", "phi", "20/25"),
    ],
)
def test_a_stroke_between_two_values_is_questioned(chipper, section, key, typed):
    with pytest.raises(InputError, match=f"{section}.{key}: .*two values, a range or a fraction"):
        read(chipper, section, **{key: typed})


@pytest.mark.parametrize("typed", ["2 m", "2m", 2000])
def test_a_module_of_two_metres_is_refused(chipper, typed):
    with pytest.raises(InputError, match="A module is in mm"):
        read(chipper, m=typed)


@pytest.mark.parametrize(
    ("typed", "symbols"),
    [("Sc", ["sacP", "sacG"]), ("S_C", ["sacP", "sacG"]), ("St_G", ["satG"]), ("b", ["F"]), ("sc", ["scP", "scG"])],
)
def test_shigleys_symbols_mean_what_they_do_in_his_book(chipper, typed, symbols):
    givens = read(chipper | {"method": "shigley"}, **{typed: 2})
    assert [symbol for symbol, given in givens.items() if given.pinned] == symbols


@pytest.mark.parametrize(
    ("method", "typed", "meant"),
    [("mott", "b", "F"), ("mott", "Sc", "sac"), ("mott", "StP", "satP"), ("mott", "i", "VR"), ("lewis", "y", "Y/π")],
)
def test_a_symbol_that_fits_only_in_another_case_and_has_another_meaning_is_questioned(method, typed, meant):
    with pytest.raises(InputError, match=f"is ambiguous: it could be .*{meant}"):
        read({"method": method}, **{typed: 2})


@pytest.mark.parametrize("table", ["assign", "marking", "materials"])
@pytest.mark.parametrize(("key", "home"), [("F", "choices"), ("module", "choices"), ("reliability", "duty")])
def test_an_input_under_the_wrong_table_is_sent_home(chipper, table, key, home):
    with pytest.raises(InputError, match=rf"{table}.{key}: has no effect here; move it below the \[{home}\]"):
        design(chipper | {table: {key: 0.999}})


def test_a_bare_number_that_may_group_thousands_is_warned_of_in_a_record_that_verifies(tmp_path):
    text = "[duty]\ntorque = 1.200\ninput_speed = 1750\n[choices]\nNP = 18\nNG = 68\nKo = 1\n"
    (tmp_path / "a.toml").write_text(text, encoding="utf-8")
    record = parse_record(record_to_toml(design(tmp_path / "a.toml")), "a")
    assert any("and not as 1200" in warning for warning in record.warnings)
    assert verify(record).intact
    (tmp_path / "a.toml").write_text(text.replace("1750", "1.455"), encoding="utf-8")
    with pytest.raises(InputError, match=r"1\.455 or 1455"):
        design(tmp_path / "a.toml")


@pytest.mark.parametrize(
    ("key", "symbol"),
    [("pd", "Pd"), ("cp", "Cp"), ("sf", "SF"), ("hb", "HBP"), ("m_G", "mG"), ("Dp", "DP"), ("Tp", "TP")],
)
def test_a_books_other_symbols_do_not_capture_one_of_ours_in_the_wrong_case(chipper, key, symbol):
    assert symbol in read(chipper, **{key: 200})


@pytest.mark.parametrize("pin", [{"ZE": 2.3}, {"ZNT": 16}, {"YS": 0.2}])
def test_an_absurd_iso_pin_is_no_pass(pin):
    pair = {"z": [31, 94], "mn": 2, "b": 24, "grade": 6, "cls": "Eh", "KA": 1}
    problem = {"method": "iso6336", "duty": {"power": 3, "input_speed": 1750, "life": 20000}, "choices": pair}
    assert (design(problem).verdict, design(problem | {"choices": pair | pin}).verdict) == ("pass", "fail")
