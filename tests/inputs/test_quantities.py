"""Expected factors are from the definitions in NIST SP 811: the inch, the pound and standard gravity."""

import contextlib
import math
import random
import subprocess
import sys

import pytest

from pitchline.inputs.errors import InputError
from pitchline.inputs.quantities import decimal_mark, read_flag, read_quantity, read_range

LBF = 0.45359237 * 9.80665
HP = 550 * 0.3048 * LBF / 1000
PSI = LBF / 25.4**2

SPELLINGS = {
    ("hp", 3): [3, 3.0, "3", "3HP", " 3 h.p. ", "3 Horse Power", "3\u00a0hp", "３ ｈｐ", "+3.", "3 hp."],
    ("kW", 2.2): ["2,2 kW", "2.2KW", "2200 W", "2\u2009200 watts", "0.0022 MW"],
    ("kW", 3 * HP): ["3 hp"],
    ("kW", 0.73549875): ["1 PS"],
    ("rpm", 1750): ["1,750 RPM", "1750 1/min", "1750/min", "1750 min^-1", "1750 min⁻¹", "1750 min-1", "1 750 r/min"],
    ("rpm", 1800): ["30 Hz", "30 rev/s", "30 1/s", "1800 r.p.m.", "1'800 U/min", "1800 revolutions per minute"],
    ("rpm", 6000 / (2 * math.pi)): ["100 rad/s"],
    ("in", 1.25): ["1 1/4 in", '1-1/4"', "1¼ in.", "1 ¼″", "5/4 inches", "31.75 mm", "31,75mm", "1.25”"],
    ("psi", 122900): ["122.9 ksi", "122,900 psi", "122.9 kpsi", "122 900 lb/in²", "122900 lbs per sq in"],
    ("psi", 100 / PSI): ["100 MPa", "100 N/mm2", "0.1 GPa", "1e8 Pa"],
    ("", 1.26e8): ["1.26 x 10^8", "1.26×10⁸", "1.26E+08", "1,26·10^8", "1.26*10**8", "126 million", "126,000,000"],
    ("", 0.99): ["99 %", "99%", "0,99", ".99", "9.9 × 10⁻¹", "99 percent", "0.99:1"],
    ("", -0.25): ["−0.25", "–0,25", "- 1/4"],
    ("", 18): ["18 teeth", "18T"],
    ("", 1234.5): ["1,234.5", "1.234,5", "1\u202f234,5"],
    ("°", 20): ["20°", "20 deg", "20º", "20 Degrees"],
    ("°", math.degrees(0.349)): ["0.349 rad"],
    ("cycles", 1e8): ["1e8 cycles", "10^8 cycles", "10⁸", "100 million load cycles"],
    ("h", 3000): ["3000 hours", "3,000 hrs", "180000 min"],
    ("lbf", 144): ["144 lb", "144 lbs", "0.144 kips"],
    ("N", 144 * LBF): ["144 lb", "144 pounds-force"],
    ("kg", 0.45359237): ["1 lb", "16 oz", "1 lbm"],
    ("lbf·in", 108): ["108 lb-in", "108 in-lbs", "9 ft-lb", "108 lb.-in.", "9 foot pounds", "108 lbf*in"],
    ("N·m", 12 * 0.0254 * LBF): ["1 ft·lbf"],
    ("N·m", 12): ["12 Nm", "12 N.m", "12 N m", "12000 Nmm"],
    ("m/s", 5.08): ["1000 fpm", "1000 ft/min", "5.08 m s^-1"],
    ("1/in", 12): ["12 teeth/in", "12 /in", "12 1/in", "12 in⁻¹", "12 teeth per inch"],
    ("HB", 300): ["300 BHN", "300HBW", "HB 300", "300 Brinell"],
    ("mm²/s", 320): ["320 cSt", "320 mm^2/s"],
    ("√MPa", 2300 * PSI**0.5): ["2300 √psi", "2300 psi^0.5", "2300 sqrt(psi)", "2300 (lb/in²)^(1/2)"],
    ("kg/m³", 7850): ["7.85 g/cm3"],
    ("N/(mm·µm)", 20): ["20 N/mm/um", "20 N/(mm μm)"],
    ("%", 5): ["5 %", 5],
    ("°C", 100): ["212 °F", "100 ℃"],
    ("USD/kg", 4): [4, "4 USD/kg"],
}


@pytest.mark.parametrize(("raw", "unit", "value"), [(raw, *key) for key, raws in SPELLINGS.items() for raw in raws])
def test_spellings(raw, unit, value):
    assert read_quantity(raw, unit) == pytest.approx(value, rel=1e-12)


@pytest.mark.parametrize(
    ("raw", "unit"),
    [
        *[(raw, "hp") for raw in (True, None, [3], {}, math.nan, math.inf, -math.inf, 10**400, "", "nan", "1e999")],
        *[(raw, "hp") for raw in ("3 mm", "3 furlongs", "about 3", "3 hp 4", "3 mw", "1,2,3", "12,34.5", "3-", "1/0")],
        *[(raw, "") for raw in ("20°", "1 rad", "1e8 cycles", "3 h", "A11", "2²", "1₂", "9**9**9", "1.26 x 108")],
        ("1e8 cycles", "h"),
        ("3000 h", "cycles"),
        ("58 HRC", "HB"),
        ("20 %", "°"),
        ("5 kg", "N"),
        ("5 lbm", "N"),
        ("1 5/4 in", "in"),
        ("1e308 MW", "hp"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusals_give_an_example(raw, unit):
    with pytest.raises(InputError, match=r"expected .* such as"):
        read_quantity(raw, unit)


def test_calendar_time_is_ambiguous():
    with pytest.raises(InputError, match=r"ambiguous.*hours a day"):
        read_quantity("5 years", "h")


def test_bare_unit_serves_only_bare_numbers():
    assert read_quantity(25.4, "in", bare_unit="mm") == 1
    assert read_quantity("2 in", "in", bare_unit="mm") == 2
    assert read_quantity("99.9", "", bare_unit="%") == 0.999


def test_only_the_named_prefix_is_accepted():
    assert [read_quantity(raw, "", prefix="A") for raw in ("A11", "a 11", "A-11", 11)] == [11] * 4
    with pytest.raises(InputError):
        read_quantity("Q11", "", prefix="A")


@pytest.mark.parametrize("raw", ["1,750", "1.750", "-12,500"])
def test_three_digits_are_ambiguous_beside_decimal_commas(raw):
    with pytest.raises(InputError, match="ambiguous: the file uses decimal commas"):
        read_quantity(raw, "", decimal=",")


@pytest.mark.parametrize(
    ("raw", "value"),
    [("0,325", 0.325), ("0.325", 0.325), ("1,7500", 1.75), ("1750,125", 1750.125), ("1.750.000", 1.75e6)],
)
@pytest.mark.parametrize("decimal", [None, ".", ","])
def test_numbers_that_show_their_own_mark(raw, value, decimal):
    assert read_quantity(raw, "", decimal=decimal) == value


def test_three_digits_before_a_power_of_ten():
    assert read_quantity("1.260e8", "", decimal=",") == 1.26e8
    with pytest.raises(InputError, match="ambiguous"):
        read_quantity("1,260 x 10^8", "")


@pytest.mark.parametrize(
    ("values", "mark"),
    [
        ([{"duty": {"power": "2,2 kW", "reliability": 0.99}}], ","),
        ([["0,325"], "1.5"], ","),
        (["460,5-465 rpm"], ","),
        (["1.5 in", "1,750"], "."),
        (["1,750 rpm", "1.750", 0.5, "Gears 1,2", "1,2 and 3 are spur gears", "18.12.2026"], None),
    ],
)
def test_decimal_mark(values, mark):
    assert decimal_mark(iter(values)) == mark


@pytest.mark.parametrize(
    "raw",
    [
        *([460, 465], ["460 rpm", "465 rpm"], "460-465 rpm", "460 to 465", "460–465", "460 rpm - 465 rpm", "460..465"),
        *("460-465 min-1", "460 min-1 to 465 min-1", "[460, 465]", "between 460 and 465 1/min", "4.6e2-4.65e2"),
    ],
)
def test_ranges(raw):
    assert read_range(raw, "rpm") == (460, 465)


def test_a_range_shares_its_unit_and_may_be_one_value():
    assert read_range("1-2 in", "mm") == (25.4, 50.8)
    assert read_range("-0.5--0.2", "") == (-0.5, -0.2)
    assert read_range("1-1/4 in", "in") == 1.25
    assert read_range("1750 min-1", "rpm") == read_range([1750], "rpm") == read_range(1750, "rpm") == 1750


@pytest.mark.parametrize(
    ("raw", "cause"),
    [("465-460", "reversed"), ([465, 460], "reversed"), ([1, 2, 3], "two values"), ("1-2 x 10^8", "ambiguous")],
)
def test_bad_ranges(raw, cause):
    with pytest.raises(InputError, match=cause):
        read_range(raw, "rpm")


def test_flags():
    assert all(read_flag(raw) is True for raw in (True, 1, "Yes", " TRUE ", "y", "on"))
    assert all(read_flag(raw) is False for raw in (False, 0, "No.", "false", "0"))
    for raw in ("maybe", "", 2, [], None):
        with pytest.raises(InputError, match="true or false"):
            read_flag(raw)


def test_respelled_units_do_not_load_pint():
    script = """
import sys
from pitchline.inputs import files, names, sheets, text
from pitchline.inputs.quantities import read_quantity
for raw, unit in [("3HP", "hp"), ("1750 1/min", "rpm"), ("9 N/mm2", "MPa"), ("9 lb-in", "lbf·in"), ("9 %", "")]:
    read_quantity(raw, unit)
assert not {"pint", "numpy", "openpyxl"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-X", "utf8", "-c", script], check=True)


def test_any_number_reads_back_in_each_style():
    rng = random.Random(1)
    for _ in range(500):
        value = round(rng.uniform(-1, 1) * 10 ** rng.randint(0, 8), 2)
        english = f"{value:,.2f}"
        styles = (english, english.translate(str.maketrans(",.-", ".,−")), english.replace(",", "\u00a0"))
        for text in (*styles, f"{value:.12e}".replace("e", " × 10^")):
            assert read_quantity(f"{text} N", "N", decimal=rng.choice([None, ".", ","])) == value


def test_any_text_gives_a_finite_value_or_our_error(tmp_path):
    rng = random.Random(2)
    pieces = [*"0123456789" * 2, *" .,-+/^*()e×·√%°'\"_:¼⁸⁻−\x00\ud800٣", "**", "10^", " to ", "9" * 40]
    pieces += [" mm", "in", " lb", "min", "rpm", "°C", "°F", "MPa", "h", "sqrt", f"open({str(tmp_path / 'x')!r},'w')"]
    values = 0
    for _ in range(15000):
        text = rng.choice("0123456789 ") + "".join(rng.choices(pieces, k=rng.randint(0, 7)))
        unit = rng.choice(["", "mm", "rpm", "psi", "°C", "lbf·in"])
        decimal = decimal_mark([text])
        with contextlib.suppress(InputError):
            ends = read_range(text, unit, decimal=decimal)
            assert all(map(math.isfinite, ends if isinstance(ends, tuple) else [ends]))
            values += 1
    assert values > 1000
    assert not list(tmp_path.iterdir())
