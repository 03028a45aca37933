"""Names in a design that has parts: a plain one serves every stage, and an address such as stage2.Pd only one."""

from contextlib import suppress

from ..engine.addresses import addressed_part, own_name
from ..engine.method import Method, Step
from ..engine.part_record import address_of
from ..engine.parts import split_address
from ..engine.record import StepRecord
from ..engine.symbols import symbols_named
from ..inputs.errors import InputError


def plain_name(symbol: str) -> str:
    """The symbol as its part alone would call it."""
    return symbol.rpartition(".")[2]


def plain_number(step: Step | StepRecord) -> str:
    """Without the address of its part."""
    return step.number.removeprefix(f"{step.part}.")


def plain_title(step: Step | StepRecord) -> str:
    """Without the title of its part."""
    return step.title.split(": ", step.part.count(".") + 1)[-1] if step.part else step.title


def key_for(method: Method, typed: str) -> str:
    """The name as [choices] should have it: "Stage 2 Pd" is stage2.Pd, and the kind of a stage goes by its address."""
    if not method.spec.assembled_by:
        return typed
    name = own_name(method, typed)
    part, rest = addressed_part(method, name)
    if part:
        return part.at(key_for(part.method, rest))
    own = (method.head or method).rules
    synonyms = own[name].spec.synonyms if name in own else ()
    return next(filter(address_of, synonyms), name)


def namesakes(method: Method, symbol: str) -> tuple[str, ...]:
    """The symbols that its plain name would pin, one in each part. Empty unless it is one of several."""
    symbols: list[str] = []
    if address_of(symbol):
        with suppress(InputError):
            symbols = [each for each in symbols_named(method, plain_name(symbol)) if not method.rules[each].is_linked]
    is_one_in_each = len(set(map(address_of, symbols))) == len(symbols) > 1
    return tuple(symbols) if is_one_in_each and symbol in symbols else ()


def group_of(method: Method, symbol: str) -> str:
    """What the parts that share this symbol are called, such as "stage"."""
    return method.part(split_address(symbol)[0]).group


def addresses(method: Method) -> list[str]:
    """Those of all the parts, and of the parts within them."""
    found = []
    for part in method.parts:
        found += [part.address, *map(part.at, addresses(part.method))]
    return found
