"""The back of the book: its symbols, and the clauses that it rests on."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import groupby

from ...engine.editions.model import Edition, clause_order
from ...engine.explaining.solution import Solution
from ...engine.explaining.step import Step
from ...engine.formulas.builtins.catalogue import BUILTINS
from ...engine.formulas.expression import Call
from ...engine.formulas.rows import outside_bodies
from ...engine.keeping import kept
from ...engine.library.building_codes import CodesInForce
from ...engine.reading.front_matter import FULL, SUMMARY
from ...engine.role import Role
from ..document import (
    Block,
    Column,
    Inline,
    Inlines,
    Link,
    Math,
    Pages,
    Paragraph,
    Styled,
    Table,
    TableRow,
)
from ..formulas.notation import symbol
from ..wording import with_symbols
from .body import Body
from .chains import value_box
from .evidence import confirmation
from .parts import CAUTION, PAGE_COLUMN
from .values import two_up
from .words import between, within_a_sentence

_HOW = "How it is confirmed"


def symbols(body: Body) -> Iterator[Block]:
    """A provision's plain inputs are left out: each repeats a symbol or a number of the sheet."""
    steps = [
        step
        for step in body.printed
        if step.role not in (Role.CHECK, Role.ARGUMENT, Role.DEFAULT)
        and not step.inapplicable
        and step.key not in body.left_out
    ]
    if any(step.description or body.depth == FULL for step in steps) and body.depth != SUMMARY:
        yield body.heading(1, ["Symbols"], numbered=False)
        short = _run_in if body.solution.members else _each_meaning
        yield (_every_value if body.depth == FULL else short)(body, steps)


def _order(name: str) -> str:
    """M_24 comes before M_100."""
    return re.sub(r"\d+", lambda number: number[0].zfill(9), name.casefold())


def _every_value(body: Body, steps: list[Step]) -> Table:
    first = {s.key.removeprefix(f"{s.case}." if s.case else ""): s for s in reversed(steps)}
    rows = [
        TableRow(
            [
                [Math(symbol(name, step.key))],
                [step.description],
                [Math(value_box(step))],
                [Pages([body.anchor(step)])],
            ]
        )
        for name, step in sorted(first.items(), key=lambda each: ("." in each[0], _order(each[0])))
    ]
    columns = [Column(["Symbol"], 22), Column(["Meaning"], 52), Column(["Value"], 20, "right")]
    return Table([*columns, PAGE_COLUMN], rows)


def _each_meaning(body: Body, steps: list[Step]) -> Table:
    first = {(s.name, s.meaning): s for s in reversed(steps) if s.description}
    entries: list[list[Inlines]] = [
        [[Math(symbol(name, step.key))], with_symbols(meaning), [Pages([body.anchor(step)])]]
        for (name, meaning), step in sorted(first.items(), key=lambda each: _order(each[0][0]))
    ]
    page = Column(["Page"], 5, "center", paged=True)
    return two_up(entries, [Column(["Symbol"], 10), Column(["Meaning"], 35), page])


def _run_in(_: Body, steps: list[Step]) -> Table:
    """A row for each first letter, since a job of members has hundreds. Each leads to its first."""
    meanings: dict[str, dict[str, None]] = {}
    first = {step.name: symbol(step.name, step.key) for step in reversed(steps) if step.meaning}
    for step in sorted((s for s in steps if s.meaning), key=lambda step: _order(step.name)):
        meanings.setdefault(step.name, {})[within_a_sentence(step.meaning)] = None
    rows = []
    for _letter, names in groupby(meanings, lambda name: name[0].casefold()):
        each = ([Math(first[n]), " ", *with_symbols(", or ".join(meanings[n]))] for n in names)
        rows.append(TableRow([between("; ", each)]))
    return Table([Column([], 1)], rows)


def legend(body: Body) -> Iterator[Block]:
    """The words in formulas that a checker would not find in a code or on a calculator."""
    shown = [s for s in body.printed if s.key not in body.left_out and body.depth != SUMMARY]
    shown = [s for s in shown if body.depth == FULL or not s.bookkeeping]
    parts = (part for s in shown if s.formula is not None for part in outside_bodies(s.formula))
    used = {part.sign for part in parts if type(part) is Call}
    meanings = [builtin.legend for name, builtin in BUILTINS.items() if name in used]
    if any(meanings):
        yield Paragraph([Styled("muted", [" ".join(filter(None, meanings))])])


def code_departures(solution: Solution) -> list[str]:
    """Where the sheet or a part is not to the edition that its building code references."""
    graph, job = solution.graph, solution.editions.values()
    groups = (solution.editions, *graph.of_parts.values())
    found = (d for g in groups for d in CodesInForce(graph.library, g.values(), job).departures())
    return [
        f"{used.name} is used where {code.name} references {referenced}."
        for code, referenced, used in dict.fromkeys(found)
    ]


def references(body: Body) -> Iterator[Block]:
    yield body.heading(1, ["References"], numbered=False)
    places = {key: index for index, key in enumerate(body.anchors)}
    steps = sorted([*body.printed, *body.cited], key=lambda step: places[step.key])
    orders = {clause: clause_order(clause) for clause in {step.clause for step in steps}}
    in_order = sorted(steps, key=lambda step: orders[step.clause])
    for edition in body.solution.all_editions:
        uses: dict[tuple[str, str], list[Step]] = {}
        for step in in_order:
            worked = step.role in (Role.EQUATION, Role.CHECK) and not step.inapplicable
            if step.member and step.edition is edition and worked:
                basis = edition, step.member, step.origin.branch, step.origin.reading
                how = kept((Edition, step.key), basis, partial(confirmation, step))
                uses.setdefault((step.clause, how), []).append(step)
        if uses:
            yield (_by_clause if body.depth == FULL else _by_confirmation)(body, edition, uses)
    own = (step for step in steps if step.clause and body.solution.is_of_a_member(step))
    if cited := {step.clause: step for step in own}:
        rows = [
            TableRow([["; ".join(sorted(cited))], ["Unconfirmed, in formula and in clause number"]])
        ]
        yield Table([Column(["Cited on the members' own lines"], 62), Column([_HOW], 38)], rows)
    if body.solution.all_editions:
        yield Paragraph([Styled("muted", [CAUTION])])


def _by_clause(body: Body, edition: Edition, uses: dict[tuple[str, str], list[Step]]) -> Table:
    rows = [
        TableRow([[clause or "–"], [_titles(steps)], [how], [Pages([*map(body.anchor, steps)])]])
        for (clause, how), steps in uses.items()
    ]
    columns = [Column([edition.name], 20), Column(["Used for"], 38), Column([_HOW], 33)]
    return Table([*columns, Column(["Pages"], 10, "right", paged=True)], rows)


def _by_confirmation(
    body: Body, edition: Edition, uses: dict[tuple[str, str], list[Step]]
) -> Table:
    clauses: dict[str, list[Inline]] = {}
    for (clause, how), steps in uses.items():
        if shown := [step for step in steps if clause or step.key not in body.left_out]:
            # A clause whose steps are confirmed in different ways names them.
            is_split = sum(other == clause for other, _ in uses) > 1
            what = f"{clause}, {_titles(shown)}" if is_split else clause
            link = Link(body.anchor(shown[0]), [what if clause else _titles(shown)])
            # Members repeat their clauses, so only the first use is given.
            cited = shown[:1] if body.solution.members else shown
            pages = Pages([*map(body.anchor, cited)], " (p.\xa0", ")")
            clauses.setdefault(how, []).extend([link, pages, "; "])
    rows = [TableRow([own[:-1], [how]]) for how, own in sorted(clauses.items())]
    return Table([Column([f"{edition.name}: {edition.title}"], 62), Column([_HOW], 38)], rows)


def _titles(steps: list[Step]) -> str:
    """What a table with no clause gives is named by the table."""
    titles = dict.fromkeys(
        s.origin.reading.table.title
        if s.origin.reading and not s.clause
        else within_a_sentence(s.description)
        for s in steps
    )
    # "Snow" covers "snow, greatest".
    return ", ".join(title for title in titles if title.rpartition(", ")[0] not in titles)
