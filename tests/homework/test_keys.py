"""Keys as students write them: in words, with a unit or a note, or meaning something that the method lacks.

The figures are worked by hand from the books' formulas.
"""

import math
import random
import tomllib
from pathlib import Path

import pytest

from pitchline.homework import check

PROBLEMS = Path(__file__).with_name("problems")
RATING = PROBLEMS / "rating.toml"
CAPACITY = PROBLEMS / "capacity.toml"
KHURMI = PROBLEMS / "khurmi.toml"
BHANDARI = PROBLEMS / "bhandari.toml"

# Shigley: 8 hp at 1150 rpm through 20 and 60 teeth of pitch 8.
SPEED = math.pi * 2.5 * 1150 / 12
LOAD = 33000 * 8 / SPEED
TORQUE = LOAD * 1.25
READINGS = {"JP": 0.335, "JG": 0.41}


def read_as(problem, answers):
    return {key: (*entry.symbols, entry.verdict) for key, entry in check(problem, answers).entries.items()}


@pytest.mark.parametrize(
    ("key", "figure", "symbol"),
    [
        ("gearPitchDia", 7.5, "DG"),
        ("Diameter of the pinion", 2.5, "DP"),
        ("pinionteeth", 20, "NP"),
        ("pitchLineVel", SPEED, "vt"),
        ("torqueOut", 3 * TORQUE, "TG"),
        ("W23t", LOAD, "Wt"),
        ("Factor of safety, gear wear", 1.127, "SF_contactG"),
        ("FOS_bend_p", 2.958, "SF_bendingP"),
        ("sigma_cont_pinion", 91450, "scP"),
        ("Load distribution factor Km", 1.192, "Km"),
        ("b) Dynamic factor (Eq. 14-27)", 1.293, "Kv"),
        (r"(S_t)_{\mathrm{P}}", 77.3 * 280 + 12800, "satP"),
        ("Gear bending stress [ksi]", 9.362, "stG"),
        ("Wt_N", LOAD * 4.4482, "Wt"),
        ("V_m_s", SPEED * 0.00508, "vt"),
    ],
)
def test_a_key_is_read_piece_by_piece_and_marked_like_any_other(key, figure, symbol):
    assert read_as(RATING, READINGS | {key: figure})[key] == (symbol, "correct")
    assert read_as(RATING, READINGS | {key: figure * 0.85})[key] == (symbol, "wrong")


def test_the_order_and_the_style_of_the_words_do_not_matter():
    draw = random.Random(1)
    for _ in range(10):
        words = [draw.choice(each) for each in (["bend", "bending"], ["stress", "sigma"], ["gear", "wheel", "g"])]
        draw.shuffle(words)
        key = draw.choice(["_".join(words), " ".join(words), "".join(map(str.title, words))])
        assert read_as(RATING, READINGS | {key: 9362})[key] == ("stG", "correct")


def test_headings_tell_apart_a_key_that_stands_under_several():
    read = read_as(RATING, b"[pinion]\nd = 2.5\n[gear]\nd = 2.5\n")
    assert read == {"pinion.d": ("DP", "correct"), "gear.d": ("DG", "wrong")}


def test_one_value_may_be_given_twice_to_other_figures():
    assert check(RATING, {"Wt": 350.7, "Ft": 351, "tangential load (N)": 1560}).all_right


def test_a_foreign_spelling_does_not_spoil_the_entry_whose_symbol_it_resembles():
    read = read_as(RATING, {"M": TORQUE, "m": 3.175, "Ft": 300, "Wt": LOAD})
    assert [read[key][-1] for key in ("M", "m", "Ft", "Wt")] == ["unknown", "correct", "unknown", "correct"]


def test_a_key_that_is_only_guessed_at_counts_if_its_figure_bears_that_out():
    read = read_as(RATING, {"Wt_mine": 350.7, "shaft_diameter": 1.25})
    assert read == {"Wt_mine": ("Wt", "correct"), "shaft_diameter": ("unknown",)}


def test_a_required_answer_cannot_be_found_by_trying_figures():
    tries = {"Wt_foo": 300, "Wt_bar": 350.7, "Wt_baz": 400}
    assert check(tomllib.loads(RATING.read_text()) | {"marking": {"required": ["Wt"]}}, tries).score == 0


@pytest.mark.parametrize(
    ("problem", "answers"),
    [
        (RATING, {"T": 70}),
        (RATING, {"T": "70 °F"}),
        (RATING, {"Ca": 400}),
        (BHANDARI, {"phi_p": 7.5, "phi_g": 8.67}),
    ],
)
def test_a_figure_that_is_far_from_all_that_a_foreign_spelling_means_costs_nothing(problem, answers):
    marking = check(problem, {"NP": 20} | answers)
    assert (marking.score, list(marking.ignored)) == (1, list(answers))


def test_a_far_figure_is_wrong_under_a_plain_symbol_or_where_the_working_goes_on_from_it():
    plain = {"Kv": 13, "V": 7000, "T": 5555, "bending_stress_gear": 111, "N_cycles_p": 9e8}
    assert {read[-1] for read in read_as(RATING, plain).values()} == {"wrong"}
    assert read_as(RATING, {"Ft": 35, "Wr": 12.74}) == {"Ft": ("Wt", "wrong"), "Wr": ("Wr", "carried")}


@pytest.mark.parametrize(
    ("problem", "key", "figure", "symbol"),
    [
        (RATING, "L", 1e8, "NcP"),
        (RATING, "F", LOAD / math.cos(math.radians(20)), "Wn"),
        (RATING, "q", 1, "loads_per_turn"),
        (RATING, "σ_c,P", -91450, "scP"),
        (BHANDARI, "kW", 10, "P"),
        (BHANDARI, "M_t", 66310, "TP"),
        (BHANDARI, "e_p", 8 + 0.63 * 7.5, "eP"),
        (BHANDARI, "v1", 0.3, "nuP"),
    ],
)
def test_a_symbol_is_read_as_the_books_use_it(problem, key, figure, symbol):
    assert read_as(problem, {key: figure}) == {key: (symbol, "correct")}


def test_khurmis_teeth_and_speeds_are_told_apart():
    read = read_as(KHURMI, {"T_P": 20, "T_G": 60, "N_P": 600, "N_G": 200, "m": 6, "D_G": 360})
    assert list(read.values()) == [(symbol, "correct") for symbol in ("NP", "NG", "nP", "nG", "m", "DG")]
    assert read_as(KHURMI, {"N_G": 70}) == {"N_G": ("NG", "wrong")}


@pytest.mark.parametrize("more", [{"m_std": 6}, {"D_P": 120}])
def test_a_module_may_be_given_before_it_is_rounded(more):
    marking = check(KHURMI, {"m": 5.53, "b": 60} | more)
    assert (marking.entries["m"].symbols, marking.score) == (("m_needed",), 1)


def test_where_no_load_is_given_its_symbols_stand_for_the_capacity():
    gear = 8 * 1.127**2  # the gear's flanks govern, with a safety factor of 1.127 at 8 hp
    answers = {"H1": 8 * 2.958, "H_wear_g": gear, "Wt": 33000 * gear / SPEED, "power": gear, "sigma_p": 33640}
    read = read_as(CAPACITY, READINGS | answers)
    symbols = ("Pcap_bendingP", "Pcap_contactG", "Wt_cap", "Pcap", "st_allowP")
    assert [read[key] for key in answers] == [(symbol, "correct") for symbol in symbols]
    assert read_as(RATING, {"Wt": 33000 * gear / SPEED}) == {"Wt": ("Wt", "wrong")}


def test_odd_keys_are_passed_over():
    keys = ["", "_", "()", "(psi)", "23", "the", "pinion", "x_" * 40, "pinion" * 30, "a" * 500, "Wt (kg)"]
    assert set(read_as(RATING, dict.fromkeys(keys, 3)).values()) == {("unknown",)}
