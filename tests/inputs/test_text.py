import contextlib
import random
import tomllib

import pytest

from pitchline.inputs.errors import InputError
from pitchline.inputs.text import decode, parse_toml, read_text, read_toml

TEXT = 'title = "Größe “A” – 20°"\nx = 1\n'
VALID = '''
title = "A “quoted” word – and\u00a0a # sign"  # a “comment” with an apostrophe's trap
notes = """
power = 3 hp
“kept”"""
path = 'C:\\gears'
when = 2024-01-02 03:04:05
[duty.limits]
speeds = [460,465, # low, high
  1.750, -2e3, ]
pin = { value = 0.325, "a b".c = [true, {}] }
[[step]]
n = 0x10
'''


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(encoding, line_end):
    assert decode(TEXT.replace("\n", line_end).encode(encoding), "f") == TEXT


@pytest.mark.parametrize(
    "data",
    [b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", b"%PDF-1.7\n", bytes(64), TEXT.encode() + b"\xff", "Редуктор".encode("cp1251")],
)
def test_what_is_not_readable_text_is_refused(data):
    with pytest.raises(InputError, match=r"^f\.toml: .*UTF-8"):
        decode(data, "f.toml")


def test_missing_file_and_folder(tmp_path):
    with pytest.raises(InputError, match=r"absent\.toml: there is no such file"):
        read_toml(tmp_path / "absent.toml")
    with pytest.raises(InputError, match="is a folder"):
        read_text(tmp_path)


def test_valid_toml_is_untouched_even_beside_a_slip():
    expected = tomllib.loads(VALID)
    assert parse_toml(VALID, "f") == parse_toml(VALID, "f", strict=True) == expected
    assert parse_toml("slip = 3 hp" + VALID, "f") == {"slip": "3 hp", **expected}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a = “3 hp” # “note”", {"a": "3 hp"}),
        ("a = ‘the saw’s drive’", {"a": "the saw’s drive"}),
        ('a = „x“\nb = "y”\nc = “1.5" wide”', {"a": "x", "b": "y", "c": '1.5" wide'}),
        ("a\u00a0=\u00a0−0.25\u200b\nb = [–1, 1e−3]", {"a": -0.25, "b": [-1, 0.001]}),
        ("Kᵥ = 1.35\nK v = 2\n“φ” = 20°", {"Kᵥ": 1.35, "K v": 2, "φ": "20°"}),
        ("[ my duty ]\npower = 3 hp # rated\nid = 007", {"my duty": {"power": "3 hp", "id": "007"}}),
        ("a = [460 rpm, “465 rpm”]", {"a": ["460 rpm", "465 rpm"]}),
        ("a = { value = 0,325, reason = from the chart }", {"a": {"value": "0,325", "reason": "from the chart"}}),
        ("a = 2,2\nb = 1.750\nc = 0.5", {"a": "2,2", "b": "1.750", "c": 0.5}),
        ('```toml\nF = 1 1/4"\n```\n', {"F": '1 1/4"'}),
        ("\ufeffa = 1\rb = 2", {"a": 1, "b": 2}),
    ],
)
def test_slips_are_mended_unless_strict(text, expected):
    assert parse_toml(text, "f") == expected
    with pytest.raises(InputError, match="line"):
        parse_toml(text, "f", strict=True)


@pytest.mark.parametrize(
    ("line", "fix"),
    [
        ('b = "open', "closing quote"),
        ("b = 'open", "closing quote"),
        ('b = """', "closing quote"),
        ("b =", "missing"),
        ("a = 2", "twice"),
        ("b: 2", "name = "),
        ("b = 1 c = 2", "name = "),
        ("[duty", "closing ]"),
        ("b = [1, 2", "closing ]"),
        ('b = "C:\\gears"', "backslash"),
        ("b = [1,750 rpm]", "quotes"),
        ("b = [460 465]", "quotes"),
    ],
)
def test_a_syntax_error_names_the_line_and_the_fix(line, fix):
    with pytest.raises(InputError) as caught:
        parse_toml(f"a = 3 hp\n\n{line}\n", "f.toml")
    assert str(caught.value).startswith("f.toml: line 3: ")
    assert fix in caught.value.problem


def test_damaged_files_parse_as_tomllib_would_or_give_our_error():
    rng = random.Random(3)
    for _ in range(2000):
        chars = list(VALID)
        for _ in range(rng.randint(1, 3)):
            chars[rng.randrange(len(chars))] = rng.choice(["", *"\"'“”[]{}=,.#\\\n\r −\u00a0\x00x"])
        text = "".join(chars)
        try:
            expected = tomllib.loads(text)
        except tomllib.TOMLDecodeError:
            with contextlib.suppress(InputError):
                assert isinstance(parse_toml(text, "f"), dict)
        else:
            assert parse_toml(text, "f") == expected
            assert parse_toml(f"slip = 3 hp\n{text}", "f") == {"slip": "3 hp", **expected}
