"""A commented problem file to start from, written from a method's own rules."""

import json
import textwrap
from collections.abc import Iterator

from .engine.form_inputs import form_inputs, label_of
from .engine.method import Method, Rule
from .engine.parts import Part
from .engine.values import Value
from .inputs.units import convert, unit_of

_WIDTH = 100
_PINS_SHOWN = 2


def starter_file(method: Method) -> str:
    """A problem that runs as it is. What the method does not need is there too, commented out."""
    lines = [
        f"# {method.spec.title}. Edit this file, then run `pitchline design` on it.",
        'title = "My gear drive"',
        f'method = "{method.name}"',
        *([f'kind = "{method.kind}"'] if method.kind else []),
        f'units = "{method.problem_units}"  # us or si: the units of the report, and of any number written without one',
        "",
        "[duty]",
    ]
    inputs = form_inputs(method)
    for duty in (each for each in inputs if each.section == "duty"):
        lines += _entry(method, duty.key, duty.rule)
    lines += [
        "[choices]",
        "# Any symbol that `pitchline steps` lists can be pinned here, and is then never changed.",
        '# To record why, write it as: symbol = { value = ..., reason = "..." }',
        "",
    ]
    choices: dict[str, Rule] = {}
    for choice in (each for each in inputs if each.section == "choices"):
        choices.setdefault(choice.rule.base or choice.key, choice.rule)  # one line gives both members' values
    for key, rule in choices.items():
        lines += _entry(method, key, rule)
    if method.parts:
        lines += _by_address(method)
    return "\n".join(lines)


def _by_address(method: Method) -> Iterator[str]:
    """Examples of pins in the parts of a train: for every stage, for one stage, and for a shaft."""
    stage = [part for part in method.parts if part.is_design][-1]
    yield f"# A symbol with no address serves every {stage.group}, except one that has its own pin."
    yield f"# The addresses are {', '.join(part.address for part in method.parts)}."
    yield ""
    decisions = [(rule, pin) for rule, pin in _example_pins(method, stage) if rule.spec.decision]
    for rule, pin in decisions[:_PINS_SHOWN]:
        yield from (f"# {rule.name}, in every {stage.group} or in one.", f"# {pin}", f"# {stage.at(pin)}", "")
    others = [part for part in method.parts if not part.is_design]
    for part in others[1:2]:  # the first that lies between two stages
        pins = list(_example_pins(method, part))
        for words in dict.fromkeys(rule.spec.help for rule, _ in pins):
            yield from (f"# {line}" for line in textwrap.wrap(f"{part.title}. {words}", _WIDTH))
        yield from (f"# {part.at(pin)}" for _, pin in pins)
        yield ""


def _example_pins(method: Method, part: Part) -> Iterator[tuple[Rule, str]]:
    """A line of TOML for each choice that the part is free to make and has an example of."""
    for each in form_inputs(part.method):
        rule, example = each.rule, each.rule.spec.example
        if each.section == "duty" or example is None or rule.symbol in part.linked:
            continue
        if isinstance(example, tuple):  # one for each member
            example = example[part.method.pairs[rule.base].index(rule.symbol)]
        yield rule, f"{rule.symbol} = {_written(method, rule, example)}"


def _entry(method: Method, key: str, rule: Rule) -> Iterator[str]:
    spec = rule.spec
    if spec.example is not None:
        yield from (f"# {line}" for line in textwrap.wrap(f"{label_of(rule)}. {spec.help}", _WIDTH))
        example = spec.example
        if isinstance(example, tuple):
            written = f"[{', '.join(_written(method, rule, item) for item in example)}]"
        else:
            written = _written(method, rule, example)
        yield f"{'' if spec.basic else '# '}{key} = {written}"
        yield ""


def _written(method: Method, rule: Rule, example: Value) -> str:
    """The example as TOML, with a quantity such as "3 hp" put into the problem's units."""
    wanted = unit_of(rule.spec.unit, method.problem_units)
    if isinstance(example, str) and wanted != rule.spec.unit:
        number, _, unit = example.partition(" ")
        if unit != wanted:
            example = f"{float(f'{convert(float(number), unit, wanted):.2g}'):g} {wanted}"
    return json.dumps(example, ensure_ascii=False)
