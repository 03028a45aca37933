"""Turns a problem of any method into the Lewis problem that all the candidates share."""

from dataclasses import dataclass
from typing import Any

from ..designing import RulesFolder, load_method
from ..engine.method import Method
from ..engine.problem import Problem
from ..engine.symbols import symbols_named
from ..inputs.errors import InputError
from ..inputs.names import match_name

_MATERIAL_STEPS = ("01_material", "02_fatigue_strength", "04_elastic_coefficient")


@dataclass(frozen=True)
class SharedProblem:
    method: Method
    duty: dict[str, Any]
    choices: dict[str, Any]
    own_material: dict[str, Any]  # the problem's choices that describe a material, by symbol
    unused: list[str]

    def with_material(self, title: str, choices: dict[str, Any]) -> dict[str, Any]:
        header = {"title": title, "method": self.method.name, "units": self.method.problem_units}
        return header | {"duty": dict(self.duty), "choices": self.choices | choices}


def material_symbols(lewis: Method) -> set[str]:
    return {rule.symbol for step in lewis.steps if step.id in _MATERIAL_STEPS for rule in step.rules}


def shared_problem(problem: Problem, rules: RulesFolder) -> SharedProblem:
    stated = load_method(problem.method, problem.units, kind=problem.kind, rules=rules)
    if stated.kind:
        raise InputError("materials are compared on spur gears; remove this line to rank them so", field="kind")
    lewis = load_method("lewis", stated.problem_units, rules=rules)
    known = list({**stated.duty, **lewis.duty, **load_method(rules=rules).duty})
    of_material, teeth = material_symbols(lewis), _teeth_keys(stated)
    shared = SharedProblem(lewis, {}, {}, {}, [])
    for key, raw in problem.duty.items():
        try:
            if match_name(key, known, "duty key") in lewis.duty:
                shared.duty[key] = raw
            else:
                shared.unused.append(key)
        except InputError as error:
            raise error.at(field=f"duty.{key}") from None
    for key, raw in problem.choices.items():
        try:
            symbols = symbols_named(stated, key)
        except InputError as error:
            raise error.at(field=f"choices.{key}") from None
        if stated.name != lewis.name:
            # Another method's pitch, face and factors belong to its own rating, and its SF means something else.
            if symbols in teeth:
                shared.choices[teeth[symbols]] = raw
            else:
                shared.unused.append(key)
        elif lewis.rules[symbols[0]].base and symbols[0] in of_material:
            raise InputError("materials are compared with both gears of one; remove this", field=f"choices.{key}")
        elif symbols[0] in of_material:
            shared.own_material[symbols[0]] = raw
        else:
            shared.choices[key] = raw
    return shared


def _teeth_keys(method: Method) -> dict[tuple[str, ...], str]:
    """The Lewis key for the method's own symbols of the pinion's teeth, the gear's, and both at once."""
    if not {"teeth_1", "teeth_2"} <= method.geometry.keys():
        return {}
    pinion, gear = (tuple(method.geometry[key].symbols) for key in ("teeth_1", "teeth_2"))
    return {pinion: "NP", gear: "NG", pinion + gear: "N"}
