import textwrap
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from ... import designing, search
from ...search.picking import write_picked
from ..delivery import deliver
from ..options import JsonOption, OutOption, PaperOption, ProblemArgument, RulesOption
from ..output import console, print_json, say

_LONG_SEARCH = 10_000_000


def explore(
    problem: ProblemArgument,
    minimize: Annotated[
        str | None,
        typer.Option(
            metavar="OBJECTIVE", help="What puts a design first: center_distance (the default), mass or hardness."
        ),
    ] = None,
    hunting: Annotated[bool, typer.Option("--hunting", help="Only tooth counts with no common factor.")] = False,
    center_distance: Annotated[
        str | None, typer.Option(metavar="LENGTH", help='Only designs with exactly this, such as "90 mm".')
    ] = None,
    margin: Annotated[
        str | None,
        typer.Option(metavar="PERCENT", help='Only safety factors this far above those required, such as "20 %".'),
    ] = None,
    without_warnings: Annotated[
        bool, typer.Option("--without-warnings", help="Only designs whose rating carries no warning.")
    ] = False,
    max_teeth: Annotated[int | None, typer.Option(metavar="N", help="The largest pinion to try.")] = None,
    rows: Annotated[int, typer.Option(metavar="N", min=1, help="How many designs the table shows.")] = 15,
    pick: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="Make this row a full design, with record and report.")
    ] = None,
    out: OutOption = None,
    as_json: JsonOption = False,
    rules: RulesOption = None,
    paper: PaperOption = None,
) -> None:
    """Rate every admissible design, and list the best trades of size, mass and hardness."""
    with _progress_bar() as progress:
        front = search.explore(
            problem,
            minimize=minimize,
            hunting=hunting,
            center_distance=center_distance,
            margin=margin,
            without_warnings=without_warnings,
            max_teeth=max_teeth,
            rules=rules,
            progress=progress,
        )
    writes = out is not None or not as_json
    if pick and front.designs:
        chosen, name = front.pick(pick), f"{problem.stem}-{pick}"
        record = designing.design(chosen.problem, rules=rules)
        if writes:
            path = Path(out or "", f"{name}.toml")
            write_picked(chosen, path)
            say(f"Wrote {path}")
        deliver(record, name, out=out, as_json=as_json, paper=paper)
        return
    _show(front, as_json, rows)
    if front.obstacle:
        say(str(front.obstacle) if as_json else textwrap.fill(str(front.obstacle), console().width))
        raise typer.Exit(1)
    if writes:
        say(f"Wrote {', '.join(map(str, front.write(out or Path(), problem.stem)))}")


def _show(front: search.Exploration, as_json: bool, rows: int) -> None:
    if not as_json:
        from ...search.terminal import print_front

        print_front(console(), front, rows)
        return
    print_json(
        {
            "designs": [design.values for design in front.designs],
            "warnings": [design.warnings for design in front.designs],
            "objectives": [
                {one.key: design.figures.get(one.key) for one in front.objectives} for design in front.designs
            ],
            "candidates": front.candidates,
            "feasible": front.feasible,
            "limit": front.obstacle.limit if front.obstacle else None,
        }
    )
    for warning in front.designs[0].warnings if front.designs else ():
        say(f"warning: design 1: {warning}")


@contextmanager
def _progress_bar() -> Iterator[Callable[[int, int], None]]:
    """A bar on standard error, for a search that is long enough to need one."""
    bar = None

    def show(done: int, total: int) -> None:
        nonlocal bar
        if bar is None and total >= _LONG_SEARCH:
            from rich.progress import Progress

            bar = Progress(console=(errors := console(stderr=True)), transient=errors.is_terminal)
            bar.add_task(f"Rating {total:,} candidates", total=total)
            bar.start()
        if bar:
            bar.update(bar.task_ids[0], completed=done)

    try:
        yield show
    finally:
        if bar:
            bar.stop()
