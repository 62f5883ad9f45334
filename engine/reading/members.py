"""Members are parts that declare their inputs and results. Some ship with the package."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache, lru_cache
from pathlib import Path

import tomli

from ... import equations
from ..analyses import WITH_PIECES, analysis_module
from ..errors import Refusal, listed
from ..formulas.expression import Name, Text
from ..formulas.names import canonical
from .fences import Span
from .front_matter import DEPTHS
from .statements import Check, Define, Invoke, Statement

DESIGN = "design"
SHIPPED = Path(equations.__file__).parent / DESIGN
_DEPTH = "depth"


@cache
def shipped() -> dict[str, Path]:
    return {path.stem: path for path in sorted(SHIPPED.glob("*.md"))}


@lru_cache(maxsize=64)
def _dotted_inputs(declaration: str) -> tuple[str, ...]:
    """Like `above.R`. A fault in the fence is reported when it is read in full."""
    try:
        inputs = tomli.loads(declaration).get("inputs")
    except tomli.TOMLDecodeError:
        return ()
    return tuple(canonical(n) for n in inputs if "." in n) if isinstance(inputs, dict) else ()


def _taken_from(line: Define, dotted: Iterable[str]) -> Iterator[Define]:
    """`above = W2` gives each input `above.NAME` as `W2.NAME`."""
    other = line.expression
    for name in dotted:
        head, _, result = name.partition(".")
        if head == line.name:
            if type(other) is not Name:
                mend = f"Give that member's name alone, like {head} = W2."
                raise Refusal(f"{head} takes another member", mend, other.place)
            taken = Name(sign=f"{other.sign}.{result}", place=other.place)
            yield Define(name=name, expression=taken, place=line.place, case=line.case)


def as_member_call(call: Invoke, declaration: Span) -> Invoke:
    """With each figure of its supports and loads as an argument of its own, as a beam has them."""
    arguments, pieces, depth = dict[str, Define](), {}, call.depth
    dotted = _dotted_inputs("\n".join(each.text for each in declaration.lines))
    for name, line in call.arguments.items():
        if name in WITH_PIECES:
            pieces[name] = analysis_module(WITH_PIECES[name], "line").pieces_in(line, arguments)
        elif name == _DEPTH and type(line.expression) is Text:
            if (depth := line.expression.sign.lower()) not in DEPTHS:
                raise Refusal(f"depth is {listed(DEPTHS, 'or')}, not {depth}", "", line.place)
        else:
            arguments |= {each.name: each for each in [*_taken_from(line, dotted)] or [line]}
    return replace(call, arguments=arguments, pieces=pieces, depth=depth)


def with_its_check(call: Invoke, declaration: Span | None) -> tuple[Statement, ...]:
    """A member's checks always count, and so do those of a part that holds members."""
    call = as_member_call(call, declaration) if declaration else call
    name = Name(sign=call.name, place=call.place)
    return call, Check(expression=name, place=call.place, case=call.case)


@lru_cache(maxsize=64)
def is_shipped(path: Path) -> bool:
    return path in shipped().values()
