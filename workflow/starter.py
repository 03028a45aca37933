"""A commented problem file to start from, written from a method's own rules."""

import json
import textwrap
from collections.abc import Iterator

from .engine.form_inputs import form_inputs
from .engine.method import Method, Rule
from .engine.values import Value
from .inputs.units import convert, unit_of

_WIDTH = 100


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
    return "\n".join(lines)


def _entry(method: Method, key: str, rule: Rule) -> Iterator[str]:
    spec = rule.spec
    if spec.example is not None:
        yield from (f"# {line}" for line in textwrap.wrap(f"{spec.name}. {spec.help}", _WIDTH))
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
