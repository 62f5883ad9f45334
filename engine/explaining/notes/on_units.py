"""Notes on how units were read, and on results whose units make no sense."""

from collections.abc import Iterator, Mapping
from functools import cache

from ...formulas.names import canonical
from ...linking.nodes import Node
from ...note import REMARK, WARNING, Note, warning
from ...reading.quantities import UnitWord
from ...reading.sheet import ParsedSheet
from ...reading.unit_words import defined_names
from ...role import Role
from ...topics import Code
from ...units.registry import Dimension, parse_unit, powers_of
from ..step import Step
from ..step_maker import StepMaker


def notes_on_units(sheet: ParsedSheet, values: Mapping[str, Step]) -> Iterator[Note]:
    names = defined_names(sheet)
    for found in sheet.unit_words:
        if found.word.lower().endswith(("degf", "degc", "°f", "°c")):
            text = "Temperatures are read as differences: 18 degF is 10 degC, with no offset."
            yield Note("units", text, REMARK, Code.UNITS, found.place)
        if not found.before and canonical(found.word) in names:
            text = (
                f"On line {found.place.line}, {found.whole} is read with {found.word} as the unit,"
                f" not as the sheet's own {found.word}. To multiply by that, write *{found.word};"
                f" for the unit, [{found.word}]."
            )
            level = WARNING if _could_be_name(found, values) else REMARK
            yield Note(found.word, text, level, Code.UNITS, found.place)


def _could_be_name(found: UnitWord, values: Mapping[str, Step]) -> bool:
    """A whole input in a unit of another dimension, like `T = 2 s`, is surely as it reads."""
    step = values.get(canonical(found.word))
    alone = found.place.text.partition("#")[0].partition("=")[2].strip() == found.whole
    if step is None or not alone or found.word == "h":
        return step is not None
    return step.kind.dimension == parse_unit(found.word).dimension


def uncancelled_roots(maker: StepMaker, nodes: list[Node]) -> Iterator[Note]:
    """Results left in a unit like kip^(1/2). `nodes` are in dependency order."""

    def is_fractional(node: Node) -> bool:
        return _has_a_root(maker.result(node).kind.dimension)

    dimensions = {id(own := maker.by_node[node].kind.dimension): own for node in nodes}
    if not any(map(_has_a_root, dimensions.values())):
        return
    meant: set[Node] = set()
    for node in reversed(nodes):
        stated = node.role is Role.INPUT or getattr(node.statement, "unit", None) is not None
        if node in meant or stated or (not is_fractional(node) and node.role is not Role.MENTION):
            meant.update((node, *maker.result(node).uses))
    left = {node for node in nodes if node not in meant and is_fractional(node)}
    for node in nodes:
        if node in left and node.site is None and left.isdisjoint(maker.result(node).uses):
            text = (
                f"This is in {maker.step(node).unit.text}, and nothing cancels that power."
                " If the formula is empirical, end it with the unit of its result and those that"
                f" it assumes, like: {_empirical_ending(maker, node)}."
            )
            yield warning(node.key, text)


@cache
def _has_a_root(dimension: Dimension | None) -> bool:
    return any(power % 1 for power in powers_of(dimension).values())


def _empirical_ending(maker: StepMaker, node: Node) -> str:
    """The units are the author's to confirm, so they are those that the values were typed in."""
    operands = {name: maker.by_key[key] for name, key in maker.step(node).operands.items()}
    units = [
        f"{name} in {step.unit.text}" for name, step in operands.items() if step.kind.dimension
    ]
    return f"-> UNIT with {', '.join(units) or 'NAME in UNIT'}"
