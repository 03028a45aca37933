import pytest

from pitchline.inputs.errors import InputError
from pitchline.inputs.names import fold, match_name, match_symbol

NAMES = ["wood chipper", "punch press", "carburized", "light assembly", "centre drive", "crane", "SAE 4140 OQT 1000"]
SYMBOLS = ["Kv", "NP", "nP", "phi", "beta", "b", "a", "alpha_n", "sH", "SH", "SF", "eps_a", "KHb", "z_1", "sat_reqP"]


def test_fold():
    assert fold(" Wood\u00a0CHIPPER. ") == fold("ｗｏｏｄ-chipper") == "woodchipper"
    assert fold("Grade 1.5") == fold("grade 1,5") != fold("Grade 15")


@pytest.mark.parametrize(
    ("raw", "name"),
    [
        ("Wood-Chippers", "wood chipper"),
        ("WOODCHIPPER", "wood chipper"),
        ("punch presses", "punch press"),
        ("Carburised", "carburized"),
        ("light assemblies", "light assembly"),
        ("center drives", "centre drive"),
        ("sae4140 oqt-1000", "SAE 4140 OQT 1000"),
    ],
)
def test_names(raw, name):
    assert match_name(raw, iter(NAMES), "machine") == name


def test_spellings_lead_to_the_canonical_name():
    names = {"motor": "electric motor"}
    assert match_name("Motors", names, "driver") == match_name("Electric Motor", names, "driver") == "electric motor"


@pytest.mark.parametrize("raw", ["wood chiper", "cran", "SAE 4140 OQT 100", "", "?", "x" * 1000])
def test_a_near_miss_is_refused_with_the_choices(raw):
    with pytest.raises(InputError, match=r"unknown machine.*Choose from: wood chipper"):
        match_name(raw, NAMES, "machine")


def test_a_long_list_gives_only_the_nearest():
    with pytest.raises(InputError, match=r'Did you mean "wood chipper"\?$'):
        match_name("chipper", NAMES + [f"mill {number}" for number in range(20)], "machine")


def test_a_name_that_fits_two_is_refused():
    with pytest.raises(InputError, match="ambiguous"):
        match_name("ab c", ["a bc", "abc"], "material")


@pytest.mark.parametrize(
    ("symbol", "spellings"),
    {
        "Kv": ["Kv", "K_v", "kv", "Kᵥ", "K v", "KV", "$K_{v}$"],
        "NP": ["NP", "N_P"],
        "nP": ["nP", "n_P"],
        "phi": ["φ", "ϕ", "Φ", "Phi"],
        "beta": ["β"],
        "alpha_n": ["α_n", "αₙ"],
        "sH": ["σ_H", "sigma_H", "σh"],
        "eps_a": ["ε_α", "epsilon_alpha"],
        "KHb": ["K_Hβ", "k_h_beta"],
        "z_1": ["z₁", "Z1"],
        "sat_reqP": ["sat req P"],
    }.items(),
)
def test_symbols(symbol, spellings):
    assert {match_symbol(raw, SYMBOLS) for raw in spellings} == {symbol}


@pytest.mark.parametrize("raw", ["np", "Np", "n_p"])
def test_teeth_or_speed_is_never_guessed(raw):
    with pytest.raises(InputError, match=r"NP \(pinion teeth\) or nP \(pinion speed\)"):
        match_symbol(raw, {"NP": "pinion teeth", "nP": "pinion speed"})


@pytest.mark.parametrize("raw", ["α", "σ_F", ""])
def test_greek_letters_do_not_pass_for_other_symbols(raw):
    with pytest.raises(InputError, match="unknown symbol"):
        match_symbol(raw, SYMBOLS)


def test_an_unknown_symbol_gets_the_nearest():
    with pytest.raises(InputError, match="Did you mean Kv"):
        match_symbol("Kvv", SYMBOLS)
