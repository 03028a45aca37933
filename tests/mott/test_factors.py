"""Each factor against Mott, Machine Elements in Mechanical Design, chapter 9, or against a calculation by hand."""

import csv
import math
from pathlib import Path

import pytest

from pitchline.designing import load_library


def test_j_follows_figure_9_10(rule):
    lines = Path(__file__).with_name("j_chart.csv").read_text(encoding="utf-8").splitlines()[1:]
    compared = 0
    for row in csv.DictReader(lines):
        phi, teeth = float(row["pressure_angle"]), int(row["teeth"])
        undercut = row["mate_teeth"] == "any"
        if undercut or teeth >= (19 if phi == 20 else 17):
            mate = 50 if undercut else int(row["mate_teeth"])
            assert rule("JP", NP=teeth, NG=mate, phi=phi) == pytest.approx(float(row["J"]), rel=0.015), row
            compared += 1
    assert compared > 250


@pytest.mark.parametrize(
    ("phi", "ratio", "readings"),
    [
        (20, 2, (0.089, 0.098, 0.101)),
        (20, 4, (0.102, 0.115, 0.119)),
        (20, 10, (0.110, 0.126, 0.132)),
        (25, 3, (0.115, 0.126, 0.131)),
        (25, 6, (0.126, 0.142, 0.147)),
    ],
)
def test_i_follows_figure_9_17(rule, phi, ratio, readings):
    ours = [rule("I", NP=teeth, NG=teeth * ratio, phi=phi) for teeth in (16, 24, 30)]
    assert ours == pytest.approx(readings, abs=0.002)


@pytest.mark.parametrize(
    ("quality", "speed", "factor"),
    [(6, 10000, 1.20), (7, 8240, 1.34), (8, 6869, 1.46), (9, 5734, 1.58), (10, 4770, 1.70), (12, 3223, 1.92)],
)
def test_kv_curves_end_where_figure_9_16_does(rule, quality, speed, factor):
    assert rule("vt_max", Av=quality) == pytest.approx(speed, abs=1)
    assert rule("Kv", Av=quality, vt=speed) == pytest.approx(factor, abs=0.005)


def test_the_finest_qualities_take_the_lower_of_the_band_and_the_a6_curve(rule):
    assert rule("Kv", Av=4, vt=9000) == 1.1
    assert rule("Kv", Av=4, vt=400) == pytest.approx((112 / 92) ** 0.25)


@pytest.mark.parametrize(("power", "speed", "pitch"), [(5.25, 1750, 12), (7.5, 1200, 10), (12.5, 1750, 10)])
def test_trial_pitch_is_the_books_pick(rule, power, speed, pitch):
    assert rule("Pd", Pdes=power, n_in=speed) == pitch


def test_trial_module_is_the_books_pick(rule):
    assert rule("m", units="si", Pdes=22.5, n_in=575) == 5


def test_off_the_chart_the_trial_pitch_is_computed(rule):
    # Pd 32 carries 1.02 hp at 3600 rpm, and capacity falls about as the cube of the tooth size.
    assert rule("Pd", Pdes=0.25, n_in=3600) == 48
    # By hand, Pd 2.5 at 300 rpm has Kv 1.366, Km 1.273 and Ks 1.2, so it carries 0.8 × 172.7 = 138 hp.
    assert [rule("Pd", Pdes=power, n_in=300) for power in (137, 139)] == [2.5, 2]


@pytest.mark.parametrize(("pinion", "most"), [(17, 1309), (16, 101), (15, 45), (14, 26), (13, 16)])
def test_interference_limits_at_20_degrees(rule, pinion, most):
    assert rule("NP_min", NG=most, phi=20) <= pinion < rule("NP_min", NG=most + 1, phi=20)


@pytest.mark.parametrize(
    ("symbol", "given", "by_hand"),
    [
        ("Cpf", {"F": 0.5, "DP": 2}, 0.025),
        ("Cpf", {"F": 3, "DP": 2}, 0.15),
        ("Cma", {"F": 2, "enclosure": "open"}, 0.280094),
        ("Cma", {"F": 10, "enclosure": "extra-precision"}, 0.13178),
        ("Ks", {"Pd": 12}, 1),
        ("Ks", {"Pd": 2.5}, 1.2),
        ("KB", {"mB": 1.5}, 1),
        ("KB", {"mB": 0.8}, 1.6 * math.log(2.8025)),
        ("KR", {"R": 0.9999}, 1.5),
        ("KR", {"R": 0.995}, 1 + 0.25 * math.log10(2)),
        ("YNP", {"NcP": 1e7}, 1.0176),
        ("YNP", {"NcP": 1e5, "YN_curveP": "400 HB"}, 1.72),
        ("YNP", {"NcP": 500, "YN_curveP": "case carburized"}, 2.7),
        ("ZNP", {"NcP": 1e7}, 1),
        ("ZNP", {"NcP": 1e5}, 1.2942),
        ("ZNP", {"NcP": 5000}, 1.47),
        ("dedendum", {"Pd": 8}, 0.15625),
        ("dedendum", {"Pd": 20}, 0.062),
        ("DbG", {"Pd": 10, "NG": 40, "phi": 25}, 3.6252),
        ("mf", {"Pd": 8, "NP": 18, "NG": 64}, 1.662),
        ("Cp", {"familyP": "steel", "familyG": "tin bronze"}, 1900),
        ("HB_req_contactP", {"sac_reqP": 133600, "grade": 2}, 284.53),
    ],
)
def test_factor(rule, symbol, given, by_hand):
    assert rule(symbol, **given) == pytest.approx(by_hand, rel=2e-4)


def test_size_factor_uses_the_module_column_in_si(rule):
    assert rule("Ks", units="si", m=10) == pytest.approx(1.2)


@pytest.mark.parametrize(
    ("symbol", "given", "by_hand"),
    [
        ("Ko", {"driver": "multicylinder engine", "driven": "saw"}, 1.75),
        ("Ko", {"driver": "electric motor", "driven": "fan"}, 1.25),
        ("KR", {"R": 0.95}, 0.8854),
        ("KR", {"R": 0.995}, 1.0775),
        ("KR", {"R": 0.999}, 1.25),
        ("Km", {"Cpf": 0.05, "Cma": 0.15, "crowned": True, "pinion_offset": 0.2, "adjusted": True}, 1.14),
        ("Cma", {"F": 1, "enclosure": "extra-precision"}, 0.013718),
        ("YNP", {"NcP": 1e9, "critical": True}, 0.8618),
        ("CH", {"HBP": 400, "HBG": 200, "mG": 4, "treatmentP": "through-hardened"}, 1.02094),
        ("KsP", {"F": 0.1, "Pd": 64, "NP": 20}, 1),
    ],
)
def test_where_shigley_differs(rule, symbol, given, by_hand):
    assert rule(symbol, "shigley", **given) == pytest.approx(by_hand, rel=2e-4)


@pytest.mark.parametrize(
    ("name", "rows"),
    [("steels", 91), ("carburized_steels", 29), ("quality_by_application", 18), ("driven_machines", 46)],
)
def test_tables_are_complete(name, rows):
    assert len(load_library().table(name).rows) == rows


@pytest.mark.parametrize("name", ["steels", "carburized_steels", "case_hardened", "irons_and_bronzes"])
def test_us_and_si_strengths_agree(name):
    table = load_library().table(name)
    for heading in {column.name for column in table.columns if column.units}:
        us, si = table.column_index(heading, "us"), table.column_index(heading, "si")
        for row in table.rows:
            assert row[si] == pytest.approx(row[us] * 6.894757, rel=0.012), row


def test_the_elastic_coefficient_is_the_same_either_way_round(rule):
    families = [row[0] for row in load_library().table("elastic_coefficient").rows]
    for pinion in families:
        for gear in families:
            assert rule("Cp", familyP=pinion, familyG=gear) == rule("Cp", familyP=gear, familyG=pinion)
