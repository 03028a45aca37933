"""Compares materials for one duty."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from ..designing import RulesFolder, naming
from ..engine.givens import read_choice
from ..engine.lookups import names
from ..engine.problem import Problem, ProblemSource, file_of, read_problem
from ..engine.scope import Scope
from ..engine.values import format_number
from ..engine.walk import Walk
from ..gears.functions.lewis import lewis_materials
from ..inputs.errors import InputError
from ..inputs.names import fold, match_name
from ..inputs.sheets import parse_sheet, read_sheet
from .candidates import HEADINGS, Candidate, built_in, from_sheet, from_tables
from .duty import SharedProblem, material_symbols, shared_problem
from .results import Comparison, SizedPair
from .settings import read_excluded, read_limits, read_settings
from .sizing import sized, walk_of

_OWN_MATERIAL = "The problem's material"


def compare_materials(
    problem: ProblemSource,
    *,
    candidates: str | PathLike[str] | bytes | None = None,
    baseline: str | None = None,
    folder: str | PathLike[str] | None = None,
    rules: RulesFolder = None,
) -> Comparison:
    """Screen the materials, rank them by S/ρ and size a pair in each, for a problem file or a dict of its shape.

    `candidates` is the path or the content of a CSV or xlsx file. It and `baseline` replace those of the problem's
    [materials] table. A file that the table names is looked for in `folder`, or else beside the problem file;
    for a dict without `folder` it is refused. Raises InputError if the input cannot be used.
    """
    file = file_of(problem)
    with naming(file):
        stated = read_problem(problem)
        settings = read_settings(stated.materials)
        shared = _with_safety_factor(shared_problem(stated, rules), settings)
        scope = Scope(shared.method, {})
        if candidates is None:
            candidates = _named_in(
                settings, Path(folder) if folder is not None else Path(file).parent if file else None
            )
        own, notes = _users_candidates(scope, candidates, settings)
        return _compared(stated, shared, settings, own, baseline, notes)


def _with_safety_factor(shared: SharedProblem, settings: Mapping[str, Any]) -> SharedProblem:
    if "safety_factor" not in settings:
        return shared
    try:
        if "sf" in map(fold, shared.choices):
            raise InputError("SF is chosen too; remove one of them")
        read_choice(shared.method, "SF", settings["safety_factor"])
    except InputError as error:
        raise InputError(error.problem, field="materials.safety_factor") from None
    return replace(shared, choices=shared.choices | {"SF": settings["safety_factor"]})


def _named_in(settings: Mapping[str, Any], folder: Path | None) -> Path | None:
    name = settings.get("candidates", [])
    if isinstance(name, list):
        return None
    if not isinstance(name, str):
        raise InputError("give a file's name, or [[materials.candidates]] tables", field="materials.candidates")
    if folder is None:
        problem = "names a file, which only a problem file may do; supply the file itself, or list the candidates here"
        raise InputError(problem, field="materials.candidates")
    return folder / name


def _users_candidates(
    scope: Scope, source: str | PathLike[str] | bytes | None, settings: Mapping[str, Any]
) -> tuple[list[Candidate], list[str]]:
    """The candidates, and what to say about how they were read."""
    if source is None:
        return from_tables(scope, settings["candidates"]) if settings.get("candidates") else [], []
    if isinstance(source, bytes):
        sheet = parse_sheet(source, "candidates", expect=HEADINGS)
    else:
        sheet = read_sheet(Path(source), expect=HEADINGS)
    found, unused = from_sheet(scope, sheet)
    return found, [f"Columns of {Path(sheet.name).name} that were not used: {', '.join(unused)}."] if unused else []


def _compared(
    stated: Problem,
    shared: SharedProblem,
    settings: Mapping[str, Any],
    own: list[Candidate],
    baseline: str | None,
    notes: list[str],
) -> Comparison:
    scope, title = Scope(shared.method, {}), stated.title or "Gear pair"
    stated_material = ""
    if shared.own_material:
        candidate = Candidate(_OWN_MATERIAL, "user", shared.own_material)
        if shared.own_material.keys() == {"material"}:
            stated_material = walk_of(shared, candidate).scope["material"]
        else:
            own, stated_material = [candidate, *own], candidate.name
    taken = {fold(candidate.name): candidate.name for candidate in own}
    tabled = list(built_in(scope))
    notes += [f"Your {one.name} replaces the one in the tables." for one in tabled if fold(one.name) in taken]
    candidates = [*own, *(one for one in tabled if fold(one.name) not in taken)]
    spellings = {typed: taken.get(fold(name), name) for typed, name in lewis_materials(scope).items()}
    spellings = {typed: name for typed, name in spellings.items() if fold(typed) not in taken}
    spellings |= {name: name for name in taken.values()}

    limits = read_limits(settings, scope.units)
    excluded = read_excluded(settings, names(scope, "material_families") | spellings)
    wanted, reason = _wanted_baseline(baseline, settings, stated_material, spellings)
    pairs = [sized(shared, candidate, title, limits, excluded) for candidate in candidates]
    # Estimates level off, so many steels tie. The softer is the easier to cut.
    hardness = {candidate.name: candidate.listed.get("hardness", 0) for candidate in candidates}
    pairs.sort(key=lambda pair: (-round(pair.index, 9), hardness[pair.name]))
    base = next((pair for pair in pairs if pair.name == wanted), None) or _lightest_steel(pairs)
    ranks = {pair.name: rank for rank, pair in enumerate((pair for pair in pairs if not pair.removed_by), 1)}
    pairs = [replace(pair, rank=ranks.get(pair.name), saving=1 - pair.mass / base.mass) for pair in pairs]
    walk = walk_of(shared, next(candidate for candidate in candidates if candidate.name == base.name))
    common = [text for text in base.warnings if all(text in pair.warnings for pair in pairs)]
    pairs = [replace(pair, warnings=tuple(text for text in pair.warnings if text not in common)) for pair in pairs]
    return Comparison(
        title=title,
        units=scope.units,
        duty=_duty(walk),
        limits=(*map(str, limits), *(f"exclude {name}" for name in excluded)),
        baseline=next(pair for pair in pairs if pair.name == base.name),
        baseline_reason=reason,
        ranked=tuple(pair for pair in pairs if pair.rank),
        removed=tuple(pair for pair in pairs if not pair.rank),
        notes=(*_notes(shared, walk, base, pairs), *common, *notes),
    )


def _wanted_baseline(
    option: str | None, settings: Mapping[str, Any], stated_material: str, spellings: Mapping[str, str]
) -> tuple[str, str]:
    """The baseline's name, if the user has one, and why it is the baseline."""
    for field, raw in (("baseline", option), ("materials.baseline", settings.get("baseline"))):
        if raw is not None:
            try:
                return match_name(raw, spellings, "material"), "as asked"
            except InputError as error:
                raise error.at(field=field) from None
    if stated_material:
        return match_name(stated_material, spellings, "material"), "from the problem's choices"
    return "", "the lightest steel"


def _lightest_steel(pairs: list[SizedPair]) -> SizedPair:
    """The hardest baseline to beat, so that no saving is flattered. One that passes the screen comes first."""
    return min((pair for pair in pairs if pair.family == "steel"), key=lambda pair: (bool(pair.removed_by), pair.mass))


def _duty(walk: Walk) -> dict[str, str]:
    """What is alike for every candidate: the duty, the pins, and the defaults that matter."""
    values = walk.values
    duty = {values[symbol].name: values[symbol].text() for symbol in ("P", "n_in")}
    if "n_out_min" in values:
        duty["Output speed"] = f"{format_number(walk.scope['n_out_min'])} to {values['n_out_max'].text()}"
    shown = {"phi", "SF", *walk.givens} - material_symbols(walk.method) - {"n_out_min", "n_out_max", "NP", "NG"}
    return duty | {entry.name: entry.text() for symbol, entry in values.items() if symbol in shown}


def _notes(shared: SharedProblem, walk: Walk, base: SizedPair, pairs: list[SizedPair]) -> Iterator[str]:
    yield (
        "The pairs are sized for bending alone, and pitting is not rated. "
        "Compare each contact stress with what that material's surface can bear."
    )
    if (factor := walk.values["SF"]).origin == "default":
        yield f"The safety factor of {factor.text()} is the default. {factor.reason}"
    if shared.unused:
        yield (
            f"Not used from the problem: {', '.join(shared.unused)}. The Lewis sizing finds its own module and face, "
            "and its one safety factor stands for shock, life and reliability."
        )
    if base.removed_by:
        yield f"The baseline does not itself pass the screen: {base.why_removed}."
    if any(pair.widened for pair in pairs if pair.rank):
        yield "A widened face is at the narrowest usual width, 3πm, although bending needs less; this adds mass."
