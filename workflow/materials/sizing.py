"""Sizes a pair in one candidate through the Lewis rules, and screens it."""

from collections.abc import Collection, Iterable

from ..designing import Job
from ..engine.givens import read_givens
from ..engine.problem import read_problem
from ..engine.walk import Walk
from ..inputs.errors import InputError
from .candidates import Candidate
from .duty import SharedProblem
from .properties import OF_MATERIAL, PROPERTIES
from .results import SizedPair
from .settings import Limit

# The warnings on these have fields of their own, or hold for every candidate.
_SAID_ELSEWHERE = ("S", "F", "sc")


def walk_of(shared: SharedProblem, candidate: Candidate) -> Walk:
    problem = read_problem(shared.with_material(candidate.name, candidate.choices))
    try:
        return Job(problem, shared.method, read_givens(problem, shared.method)).walk()
    except InputError as error:
        keys = {f"choices.{known.symbol}": key.replace("_", " ") for key, known in OF_MATERIAL.items()}
        if candidate.place and error.field in keys:
            field = f"{candidate.place}, {keys[error.field]}"
            raise InputError(error.problem, file=candidate.file, field=field) from None
        raise


def sized(
    shared: SharedProblem, candidate: Candidate, title: str, limits: Iterable[Limit], excluded: Collection[str]
) -> SizedPair:
    walk = walk_of(shared, candidate)
    scope, values = walk.scope, walk.values
    properties = candidate.listed | {
        key: scope[known.symbol]
        for key, known in PROPERTIES.items()
        if known.symbol in values and values[known.symbol].origin != "default"
    }
    barred = [name for name in (scope["family"], candidate.name) if name in excluded]
    removed_by = {"exclude": f"{barred[0]} is excluded"} if barred else {}
    removed_by |= {limit.key: breach for limit in limits if (breach := limit.breach(properties))}
    removed_by |= {check.id: check.message for check in walk.checks if check.fails_design}
    warnings = [text for symbol, entry in values.items() if symbol not in _SAID_ELSEWHERE for text in entry.warnings]
    warnings += [check.message for check in walk.checks if not check.passed and check.severity == "warning"]
    strength = values["S"]
    return SizedPair(
        name=candidate.name,
        source=candidate.source,
        **{symbol: scope[symbol] for symbol in ("family", "S", "S_basis", "rho", "index")},
        **{symbol: scope[symbol] for symbol in ("NP", "NG", "m", "F", "C", "mass", "sc")},
        S_note=" ".join((*strength.notes, *strength.warnings, *(values["Su"].notes if "S_low" in values else ())))
        or "Given by the user.",
        S_range=(scope["S_low"], scope["S_high"]) if "S_low" in values else None,
        widened=not scope.is_given("F") and scope["F"] > scope["F_needed"],
        hazard=str(scope.find("hazard") or ""),
        warnings=tuple(dict.fromkeys(warnings)),
        removed_by=removed_by,
        problem=shared.with_material(f"{title}: {candidate.name}", candidate.choices),
    )
