"""Checks as tables: a provision's modes, and the summary of a whole sheet."""

from collections.abc import Callable, Container, Hashable, Iterator, Sequence

from ...engine.editions.model import Edition
from ...engine.explaining.book_order import CheckTable
from ...engine.explaining.solution import Solution
from ...engine.explaining.step import Step
from ...engine.explaining.unchecked import Unchecked
from ...engine.explaining.verdicts import Verdict, governing
from ...engine.explaining.working import apart
from ...engine.formulas.literals import literal
from ...engine.reading.statements import Check
from ...engine.units.figures import ratio_digits
from ..document import (
    Badge,
    Column,
    Inline,
    Inlines,
    LineBreak,
    Link,
    Math,
    Pages,
    Styled,
    Table,
    TableRow,
)
from ..formulas.breaking import broken
from ..formulas.notation import Notation, symbol
from ..wording import with_symbols
from .parts import PAGE_COLUMN
from .words import capitalised, named, row_in_words, within_a_sentence

_MOST_FAILURES = 10
VERDICT_COLUMNS = [
    Column(["Demand"], 14, "right"),
    Column(["Capacity"], 14, "right"),
    Column(["Ratio"], 9, "right"),
    Column(["Verdict"], 11, "center"),
]


def overall(checks: Sequence[Verdict]) -> str:
    failed = sum(not check.ok for check in checks)
    if failed:
        return (
            f"{failed} of {len(checks)} checks {'FAILS' if failed == 1 else 'FAIL'}"
            if checks[1:]
            else "The check FAILS"
        )
    return {0: "No checks are made", 1: "The check passes", 2: "Both checks pass"}.get(
        len(checks), f"All {len(checks)} checks pass"
    )


def counted(count: int, word: str) -> str:
    return f"{count} {word}{'s' * (count != 1)}"


def warned(verdict: str, ok: bool, warnings: int) -> str:
    """A pass never stands alone where there is a warning."""
    if not warnings:
        return verdict
    return f"{verdict}, {'but' if ok else 'and'} there {'is' if warnings == 1 else 'are'} " + (
        counted(warnings, "warning").upper()
    )


def counted_checks(solution: Solution) -> list[Verdict]:
    """A member's check counts once, for however many rows it is made."""
    return [*solution.own_checks, *(v for m in solution.members.values() for v in m.worst)]


def checks_verdict(solution: Solution, warnings: int = 0) -> str:
    """`warnings` is their count, if the files of a book add to the sheet's own."""
    passes = all(check.ok for check in solution.checks)
    return warned(overall(counted_checks(solution)), passes, warnings or len(solution.warnings))


def outcome(solution: Solution, warnings: int = 0) -> str:
    unmet = sum(not expect.ok for expect in solution.expects)
    parts = [checks_verdict(solution, warnings)]
    parts += [f"{unmet} of the expected figures NOT met"] if unmet else []
    parts += [f"{solution.bad_rows} of the scheduled rows NOT passed"] if solution.bad_rows else []
    if solution.unchecked:
        parts.append("the summary lists what is not checked")
    # A job of members says each once.
    said = {note.text if solution.members else note for note in solution.notes if not note.warns}
    if remarks := len(said):
        parts.append(f"{counted(remarks, 'remark')} to read")
    return "; ".join(parts)


def unchecked_text(unchecked: Sequence[Unchecked], cited_in: Edition | None = None) -> str:
    def said(each: Unchecked) -> str:
        clause = each.citation.removeprefix(f"{cited_in.name} ") if cited_in else ""
        return within_a_sentence(each.title) + (f" ({clause})" if clause else "")

    return "; ".join(map(said, unchecked))


def unchecked_table(unchecked: Sequence[Unchecked], members: Container[str]) -> Table:
    """A row for each call. Members share one for what they have in common."""
    users: dict[str, list[str]] = {}
    for each in (each for each in unchecked if each.call in members):
        users.setdefault(each.title, []).append(each.call)
    by_call: dict[str, dict[str, Unchecked]] = {}
    for each in unchecked:
        on = ", ".join(users[each.title]) if each.call in members else each.call or "The job"
        by_call.setdefault(on, {})[each.title] = each
    rows = [
        TableRow([[call], with_symbols(f"{capitalised(unchecked_text([*its.values()]))}.")])
        for call, its in by_call.items()
    ]
    heading = "Not checked by that call: left to other checks, or to the engineer"
    heading = "Not checked" if all(not u.call or u.call in members for u in unchecked) else heading
    return Table([Column(["On"], 30 if users else 16), Column([heading], 84)], rows)


def verdict_cells(verdict: Verdict) -> list[Inlines]:
    sides: list[Inlines] = [["–"], ["–"]]
    if verdict.demand is not None and verdict.capacity is not None:
        unit = verdict.step.unit
        figures = apart(verdict.demand, verdict.capacity, unit)
        sides = [
            [Math(Notation().of(literal(v, unit, figures)))]
            for v in (verdict.demand, verdict.capacity)
        ]
    return [*sides, *ratio_cells(verdict)]


def ratio_cells(verdict: Verdict) -> list[Inlines]:
    return [[ratio_digits(verdict.ratio, verdict.ok)], [Badge(verdict.ok)]]


def _requirement(step: Step, limit: float) -> list[Inline]:
    assert step.formula is not None
    return [
        Math(line)
        for line in broken(Notation(keys=step.operands).of(step.formula, flat=True), limit)
    ]


def untitled_search(check: Step) -> str:
    """The name that a solve line finds, if this is its check and is called by its formula."""
    line = check.statement.proves if isinstance(check.statement, Check) else None
    return line.name if line and check.description and not line.description else ""


def title_of(check: Step) -> str:
    """That of a solve line's check is the line's own."""
    line = check.statement.proves if isinstance(check.statement, Check) else None
    return line.description if line and line.description else check.description


def check_label(verdict: Verdict, full: bool = True) -> list[Inline]:
    """If `full`, with the call or the case that it belongs to."""
    step, sought = verdict.step, untitled_search(verdict.step)
    owner = verdict.full_label.removesuffix(verdict.label) if full else ""
    label = [*with_symbols(named(owner))]
    if sought or not step.description:
        label += _requirement(step, 20)
        label += [", with the least ", Math(symbol(sought))] if sought else []
    else:
        label += with_symbols(title_of(step))
    if verdict.item is not None:
        label += with_symbols(f", {row_in_words(step.kind, verdict.item)}")
    return label


def row_tone(ok: bool, governs: bool) -> str:
    return "fail" if not ok else "strong" if governs else ""


def _marked(content: list[Inline], governs: bool) -> list[Inline]:
    return [*content, " ", Styled("strong", ["(governs)"])] if governs else content


def _few_of_each(verdicts: Sequence[Verdict]) -> Iterator[tuple[Verdict, str]]:
    """Of checks that differ only by item, the worst with their tally, and the first that fail."""
    series: dict[Hashable, list[Verdict]] = {}
    for verdict in verdicts:
        series.setdefault(verdict.series or verdict, []).append(verdict)
    for group in series.values():
        worst, failed = governing(group), [verdict for verdict in group if not verdict.ok]
        for verdict in (
            v for v in group if v is worst or (not v.ok and v in failed[:_MOST_FAILURES])
        ):
            tally = (
                f"the worst of {len(group):,}, with {len(failed):,} failing"
                if failed
                else f"the worst of {len(group):,}"
            )
            yield verdict, tally if verdict is worst and group[1:] else ""


def mode_table(table: CheckTable, anchor: Callable[[Step], str], cited: bool) -> Table:
    worst = governing(table.verdicts) if table.verdicts[1:] else None
    rows, within = [], f"{table.key}."
    for verdict, tally in _few_of_each(table.verdicts):
        step, governs = verdict.step, verdict is worst
        # A part may have cases of its own.
        own = verdict.group == table.key and (step.call or not step.case)
        label = _marked(check_label(verdict, full=not own), governs)
        # Within a part, a call has a table of its own for its clauses.
        clause = (
            step.citation if cited and (own or not (step.call or "").startswith(within)) else ""
        )
        below = "; ".join(filter(None, (clause, tally)))
        label += [LineBreak(), Styled("muted", [below])] if below else []
        rows.append(
            TableRow(
                [label, _requirement(step, 11), *verdict_cells(verdict)],
                row_tone(verdict.ok, governs),
                anchor(step),
            )
        )
    return Table([Column(["Mode"], 32), Column(["Requirement"], 24), *VERDICT_COLUMNS], rows)


def summary_table(
    checks: Sequence[Verdict], anchor: Callable[[Step], str], worst: Verdict | None
) -> Table:
    worst = worst if checks[1:] else None
    rows = []
    for verdict, tally in _few_of_each(checks):
        step, governs = verdict.step, verdict is worst
        label = check_label(verdict)
        cells = [
            _marked([Link(anchor(step), label)] if anchor(step) else label, governs)
            + ([LineBreak(), Styled("muted", [tally])] if tally else []),
            *verdict_cells(verdict),
            [Pages([anchor(step)])] if anchor(step) else [],
        ]
        rows.append(TableRow(cells, row_tone(verdict.ok, governs)))
    return Table([Column(["Check"], 46), *VERDICT_COLUMNS, PAGE_COLUMN], rows)
