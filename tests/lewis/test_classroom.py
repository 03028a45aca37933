"""The Lewis method as Shigley, Khurmi and Bhandari teach it. Their worked examples are in tests/published."""

import math
import random

import pytest

from pitchline import InputError, design
from pitchline.homework import check

DUTY = {"power": 10, "input_speed": 1000, "ratio": 3}
PAIR = {"NP": 20, "m": 5, "F": 50}
SPEED = math.pi * 100 * 1000 / 60000
LOAD = 10000 / SPEED


def lewis(find=(), duty=DUTY, units="si", **choices):
    return design({"method": "lewis", "units": units, "find": list(find), "duty": duty, "choices": choices})


@pytest.mark.parametrize(
    ("choices", "factor"),
    [
        ({"finish": "cast"}, (3.05 + SPEED) / 3.05),
        ({"finish": "milled"}, (6.1 + SPEED) / 6.1),
        ({"finish": "shaped"}, (3.56 + SPEED**0.5) / 3.56),
        ({"finish": "ground"}, math.sqrt((5.56 + SPEED**0.5) / 5.56)),
        ({"book": "khurmi"}, (3 + SPEED) / 3),
        ({"Kv_a": 0.75, "Kv_root": True}, (0.75 + SPEED**0.5) / 0.75),
        ({"Cv": 0.4}, 2.5),
    ],
)
def test_the_dynamic_factor(choices, factor):
    assert lewis(["Kv"], **PAIR, **choices).results()["Kv"] == pytest.approx(factor)


@pytest.mark.parametrize(
    ("choices", "y"),
    [
        ({"book": "khurmi", "phi": 14.5}, 0.124 - 0.684 / 20),
        ({"book": "khurmi", "stub": True}, 0.175 - 0.841 / 20),
        ({"book": "bhandari"}, 0.102),
        ({"stub": True}, 0.125),
    ],
)
def test_the_form_factor(choices, y):
    assert lewis(["Y"], **PAIR, **choices).results()["Y"] == pytest.approx(math.pi * y)


def test_stub_teeth_are_shorter():
    results = lewis(["Do", "DR"], stub=True, **PAIR).results()
    assert (results["DoP"], results["DRP"]) == pytest.approx((108, 90))


def test_a_weaker_gear_governs():
    results = lewis(book="khurmi", SP=200, SG=60, **PAIR).results()
    beam = 60 * 50 * 5 * math.pi * (0.154 - 0.912 / 60)
    assert (results["weaker"], results["Wb"]) == ("gear", pytest.approx(beam))
    assert results["SF_bending"] == pytest.approx(beam / (LOAD * (3 + SPEED) / 3))


def test_khurmis_dynamic_endurance_and_wear_loads():
    record = lewis(book="khurmi", S=200, HB=300, e="50 µm", E=200000, **PAIR)
    results, deformation = record.results(), 0.111 * 0.05 * 100000
    increment = 21 * SPEED * (50 * deformation + LOAD) / (21 * SPEED + math.sqrt(50 * deformation + LOAD))
    assert results["Wd"] == pytest.approx(LOAD + increment)
    assert results["Ws"] == pytest.approx(525 * 50 * 5 * math.pi * (0.154 - 0.912 / 20))
    assert results["Ww"] == pytest.approx(100 * 50 * 1.5 * 770**2 * math.sin(math.radians(20)) / 100000 / 1.4)
    assert [failure.id for failure in record.failures] == ["wear"]
    assert record.unconfirmed_behind("Ww")


def test_each_gear_that_is_not_rated_is_named():
    warnings = " ".join(lewis(book="khurmi", SG=140, **PAIR).warnings)
    assert "the pinion is not rated" in warnings
    assert "Wear is not rated" in warnings


@pytest.mark.parametrize(
    ("choices", "field"),
    [
        ({"Kv_a": 600}, "choices.Kv_a"),
        ({"e": 40}, "choices.e"),
        ({"EP": 200}, "choices.EP"),
        ({"dynamic": "spotts"}, "choices.dynamic"),
        ({"dynamic": "spotts", "e": 0.04, "materialG": "cast iron grade 20"}, "choices.dynamic"),
        ({"stub": True, "phi": 14.5}, "choices.stub"),
        ({"Cv": 2}, "choices.Cv"),
    ],
)
def test_doubtful_input_is_refused(choices, field):
    with pytest.raises(InputError) as raised:
        lewis(book="bhandari", S=200, **PAIR, **choices)
    assert raised.value.field == field


@pytest.mark.parametrize("book", ["khurmi", "bhandari"])
def test_at_the_module_needed_the_safety_factor_is_the_required_one(book):
    draw = random.Random(book)
    for _ in range(5):
        duty = {"power": draw.uniform(1, 30), "input_speed": draw.uniform(100, 600), "ratio": draw.choice([2, 3, 4])}
        choices = {
            "book": book,
            "NP": 20,
            "SP": draw.uniform(80, 250),
            "SG": draw.uniform(50, 250),
            "SF": 1.5,
            "Ko": 1.25,
        }
        needed = lewis(["m_needed"], duty, **choices).results()["m_needed"]
        assert lewis(["SF_bending"], duty, m=needed, **choices).results()["SF_bending"] == pytest.approx(1.5)
        whole = lewis((), duty, **choices)
        assert (whole.verdict, whole.results()["m"] >= needed) == ("pass", True)


@pytest.mark.parametrize(
    "choices",
    [
        {"book": "bhandari", "Su": "600 MPa", "HB": 300, "pitch_grade": 6},
        {"book": "bhandari", "Su": "600 MPa", "HB": 300, "pitch_grade": 6, "dynamic": "spotts"},
        {"book": "khurmi", "materialP": "cast steel", "materialG": "cast iron grade 25", "Ses": "630 MPa"},
        {"materialP": "AISI 4140 normalized", "materialG": "cast iron grade 25", "SF": 2, "HB": [300, 220]},
    ],
)
def test_us_and_si_agree(choices):
    duty, pair = {"power": "10 kW", "input_speed": 1000, "ratio": 3}, {"NP": 20, "m": 5, "F": "50 mm"}
    us, si = (lewis((), duty, units, **pair, **choices) for units in ("us", "si"))
    assert us.lowest_safety == pytest.approx(si.lowest_safety, rel=0.01)


@pytest.mark.parametrize("flanks", [{}, {"HB": 200}, {"HB": 200, "book": "bhandari"}])
def test_at_its_capacity_a_pair_just_passes(flanks):
    choices = PAIR | flanks | {"SP": 200, "SG": 150, "SF": 2}
    capacity = lewis(["Pcap"], {"input_speed": 1000, "ratio": 3}, **choices).results()["Pcap"]
    verdicts = [lewis((), DUTY | {"power": share * capacity}, **choices).verdict for share in (0.999, 1.005)]
    assert verdicts == ["pass", "fail"]


def test_the_face_and_the_module_that_are_found_allow_for_wear():
    choices = {"book": "bhandari", "NP": 20, "Su": 900, "HB": 200}
    record = lewis(["F_needed", "F_bending"], m=5, **choices)
    load = 2 * LOAD * (3 + SPEED) / 3
    assert record.results()["F_needed"] == pytest.approx(load / (100 * 1.5 * 0.64))
    assert record.results()["F_bending"] == pytest.approx(load / (5 * 300 * math.pi * 0.102))
    assert record.verdict == "pass"
    # Bending needs 3.5 mm. By hand, the wear load over the dynamic load is 1.40 at 6 mm and 2.71 at 8 mm.
    assert lewis(["m"], **choices).results()["m"] == 8


def test_the_face_needed_allows_for_the_dynamic_load():
    choices = {"book": "bhandari", "NP": 20, "m": 5, "Su": 900, "Cd": 800}
    face = lewis(["F_needed"], **choices).results()["F_needed"]
    increment = 21 * SPEED * (800 * face + LOAD) / (21 * SPEED + math.sqrt(800 * face + LOAD))
    assert 300 * face * 5 * math.pi * 0.102 == pytest.approx(2 * (LOAD + increment))


def test_a_surface_strength_alone_gives_a_capacity_and_a_face():
    flanks = {"NP": 20, "m": 5, "sac": 700, "Cp": 190}
    curvature = (1 / 50 + 1 / 150) / math.sin(math.radians(20))
    per_width = (700 / 190) ** 2 * math.cos(math.radians(20)) / curvature * 6.1 / (6.1 + SPEED)
    capacity = lewis(["Pcap"], {"input_speed": 1000, "ratio": 3}, F=50, **flanks)
    assert capacity.results()["Pcap"] == pytest.approx(50 * per_width * SPEED / 1000)
    width = lewis(["F_needed"], **flanks)
    assert width.results()["F_needed"] == pytest.approx(LOAD / per_width)
    assert "lacks the inputs for: safety factor in bending" in " ".join(width.warnings)


def test_a_lone_pinion_has_a_beam_strength():
    results = lewis(["Wb"], {}, book="bhandari", Su=600, **PAIR).results()
    assert results["Wb"] == pytest.approx(200 * 50 * 5 * math.pi * 0.102)


def test_an_allowable_stress_beside_two_strengths_is_refused():
    with pytest.raises(InputError) as raised:
        lewis(SP=200, SG=200, SF=1, s_allow=20, **PAIR)
    assert raised.value.field == "choices.s_allow"


def test_a_face_and_its_proportion_must_agree_with_the_module():
    assert [failure.id for failure in lewis(book="khurmi", S=200, F_per_m=4, **PAIR).failures] == ["face_in_proportion"]
    assert lewis(book="khurmi", S=200, NP=20, F=60, F_per_m=12).results()["m"] == 5


@pytest.mark.parametrize(("more", "failures"), [({}, ["dynamic_within_beam"]), ({"Se": 400}, [])])
def test_khurmis_dynamic_load_is_held_against_the_beam_strength_if_the_endurance_is_not_known(more, failures):
    record = lewis(book="khurmi", S=200, e=0.1, **PAIR, **more)
    assert record.results()["Wd"] > record.results()["Wb"]
    assert [failure.id for failure in record.failures] == failures
    assert (record.lowest_safety < 1) == bool(failures)


def marked(answers, **choices):
    problem = {"method": "lewis", "duty": DUTY, "choices": PAIR | {"S": 200} | choices}
    return check(problem, {symbol: float(f"{value:.4g}") for symbol, value in answers.items()})


@pytest.mark.parametrize(
    ("choices", "factor", "mistakes"),
    [
        ({"book": "khurmi"}, 6 / (6 + SPEED), ()),
        ({"book": "khurmi"}, 4.5 / (4.5 + SPEED), ()),
        ({"SF": 1, "rho": 7800}, 3.05 / (3.05 + SPEED), ()),
        ({"book": "khurmi", "Kv_a": 3}, 6 / (6 + SPEED), ("other_dynamic_factor",)),
        ({"book": "bhandari"}, 6 / (6 + SPEED), ("other_dynamic_factor",)),
    ],
)
def test_another_velocity_factor_is_right_only_where_the_problem_leaves_the_finish_open(choices, factor, mistakes):
    answers = marked({"Cv": factor, "st": LOAD / factor / (250 * 0.34)}, Y=0.34, **choices).answers
    assert (answers["Cv"].right, answers["Cv"].mistake_ids) == (not mistakes, mistakes)
    assert answers["st"].right or mistakes


@pytest.mark.parametrize(
    ("book", "cosine", "mistake"),
    [
        ("khurmi", math.cos(math.radians(20)), "load_stress_factor_with_cosine"),
        ("bhandari", 1, "load_stress_factor_without_cosine"),
    ],
)
def test_the_other_books_load_stress_factor_is_named(book, cosine, mistake):
    factor = 630**2 * math.sin(math.radians(20)) * cosine / 100000 / 1.4
    assert marked({"Kw": factor}, book=book, Ses=630, E=200000).answers["Kw"].mistake_ids == (mistake,)


@pytest.mark.parametrize(
    "strength", [{"material": "AISI 4140 normalized"}, {"book": "bhandari", "Su": "700 MPa", "HB": 300}]
)
@pytest.mark.parametrize(("units", "distance", "millimetres"), [("si", 210, 210), ("us", 8.5, 215.9)])
def test_teeth_of_a_standard_size_fill_a_fixed_center_distance(strength, units, distance, millimetres):
    record = lewis((), DUTY | {"power": "10 kW"}, units, C=distance, **strength)
    results = record.results()
    assert (record.verdict, results["m"] * (results["NP"] + results["NG"]) / 2) == ("pass", pytest.approx(millimetres))


@pytest.mark.parametrize(("distance", "words"), [(203.3, 'use kind = "helical"'), (115, "Move the shafts apart")])
def test_a_center_distance_that_no_teeth_fill_fails_with_what_to_do(distance, words):
    record = lewis(material="AISI 4140 normalized", C=distance)
    assert words in " ".join(remedy.advice for failure in record.failures for remedy in failure.remedies)
