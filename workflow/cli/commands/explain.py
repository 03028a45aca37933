from typing import Annotated

import typer

from ... import review
from ...designing import naming
from ...review.serializing import as_data
from ..options import JsonOption, RecordArgument
from ..output import console, print_json


def explain(
    record: RecordArgument,
    symbol: Annotated[
        str, typer.Argument(metavar="SYMBOL", help="Such as Kv, stP, J or stage2.Kv.", show_default=False)
    ],
    depth: Annotated[int | None, typer.Option(min=0, metavar="N", help="Stop this many levels down.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Show where a value came from, down to the inputs and table cells."""
    with naming(str(record)):
        explanation = review.explain(record, symbol, depth=depth)
    if as_json:
        print_json(as_data(explanation))
    else:
        from ...review.terminal import print_explanation

        print_explanation(console(), explanation)
