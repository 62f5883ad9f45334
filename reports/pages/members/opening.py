"""What opens the book of a job with members: design criteria, the schedule and the load path."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from ....engine.explaining.members import WorkedMember
from ....engine.explaining.solution import Solution
from ....engine.explaining.step import Step
from ....engine.units.figures import ratio_digits
from ....engine.units.registry import powers_of
from ...document import (
    Asset,
    Block,
    Column,
    Inline,
    Inlines,
    LineBreak,
    Link,
    Math,
    Pages,
    Picture,
    Styled,
    Table,
    TableRow,
)
from ...formulas.notation import symbol
from ...pictures.later import DrawnLater
from ...wording import with_symbols
from ..calls import Calls
from ..chains import EQUALS, value_box
from ..checks import ratio_cells, row_tone
from ..parts import PAGE_COLUMN, part
from ..words import between, joined, within_a_sentence
from .page import check_title, named_value

_MOST_DRAWN = 60


def governing_member(solution: Solution) -> str:
    """Empty unless a member's check governs the job."""
    worst = solution.governing
    member = next((m for m in solution.members.values() if m.governing is worst), None)
    if not (member and worst):
        return ""
    ratio = "" if worst.ratio is None else f", at a ratio of {ratio_digits(worst.ratio, worst.ok)}"
    return f"{member.mark} governs, in {within_a_sentence(check_title(worst))}{ratio}"


def criteria(body: Calls) -> Iterator[Block]:
    solution = body.solution
    topics: dict[str, dict[object, Inlines]] = {
        "Codes": {edition: [edition.name] for edition in solution.all_editions},
        "Loads": {},
    }
    for step in solution.values.values():
        topic, title = "", step.meaning
        if step.key.within is None and step.kind.is_load and _is_stated(step):
            value = joined(EQUALS, [symbol(step.name, step.key), value_box(step)])
            topics["Loads"][step] = [
                Math(value),
                Styled("muted", [f"\u2003{title}"]),
            ]
        elif declared := solution.declared(step):
            topic = declared.criterion
        if topic and not (step.kind.many or step.inapplicable):
            stated = named_value(step, title.partition(", ")[0], value_box(step))
            topics.setdefault(topic, {}).setdefault((step.name, step.shown()), stated)
    rows = []
    for topic, own in ((topic, own) for topic, own in topics.items() if own):
        joint: Inline = LineBreak() if topic == "Loads" else "; "
        rows.append(TableRow([[topic], between(joint, own.values())]))
    yield part("Design criteria")
    yield Table([Column([], 12), Column([], 88)], rows)


def _is_stated(load: Step) -> bool:
    """A load on an area, and not one that members hand on."""
    return powers_of(load.kind.dimension).get("[length]") == -2 and not load.kind.many


def schedule(body: Calls) -> Iterator[Block]:
    solution, rows = body.solution, []
    for member in solution.members.values():
        call, worst = member.call, member.governing
        assert worst is not None
        anchor = body.of_calls.get(call.label) or body.of_calls.get((call.whole or call).label, "")
        mark = Styled("strong", [member.mark])
        about = "" if call.whole else call.statement.description
        span = member.of([member.callee.declaration.span])
        cells: list[Inlines] = [
            [Link(anchor, [mark]) if anchor else mark],
            [about or member.callee.title],
            [member.summary],
            [span[0].shown() if span else ""],
            with_symbols(check_title(worst)),
            *ratio_cells(worst),
            [Pages([anchor])] if anchor else [],
        ]
        rows.append(TableRow(cells, row_tone(worst.ok, worst is solution.governing)))
    heads = (("Mark", 7), ("Member", 23), ("Size and material", 27), ("Span", 8), ("Governs", 19))
    columns = [Column([text], share) for text, share in heads]
    yield part("Schedule")
    yield Table(
        [*columns, Column(["Ratio"], 7, "right"), Column([], 7, "center"), PAGE_COLUMN], rows
    )
    members = solution.members.values()
    joined_up = {
        *(m for m in members if m.carried),
        *(above for m in members for above in m.carried),
    }
    if 0 < len(joined_up) <= _MOST_DRAWN:
        drawn = {member: member.carried for member in members if member in joined_up}
        yield Picture(DrawnLater("svg", partial(_load_path, drawn)), "Which member bears on which")


def _load_path(carried: Mapping[WorkedMember, Sequence[WorkedMember]]) -> Asset:
    from ...pictures.load_path import load_path

    return load_path(carried)
