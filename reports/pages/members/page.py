"""A member's page: its inputs, a sketch, its loads, its checks and its reactions."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, partial
from itertools import groupby

from ....engine.analyses import SUPPORTS, analysis_module
from ....engine.explaining.facts import relation_of
from ....engine.explaining.members import WorkedMember
from ....engine.explaining.solution import Solution
from ....engine.explaining.step import Step, said_of
from ....engine.explaining.verdicts import Verdict, governing
from ....engine.formulas.expression import INDEX, Compare, Expression, Name, as_number, is_call
from ....engine.formulas.names import PLACEHOLDER
from ....engine.linking.members import RATIO_MAX
from ....engine.linking.nodes import AnalysisCall, EachCall, ProvisionCall
from ....engine.reading.front_matter import SUMMARY
from ....engine.role import Role
from ....engine.units.figures import FIGURES
from ....engine.units.kinds import COMBINATION
from ...document import (
    Block,
    Column,
    Inline,
    Inlines,
    LineBreak,
    Math,
    Picture,
    Styled,
    Subhead,
    Table,
    TableRow,
)
from ...formulas.boxes import Box, Word
from ...formulas.breaking import broken
from ...formulas.notation import Notation, operator, share_name, symbol
from ...wording import with_symbols
from ...writers.fitting_tables import height_of
from ..calls import Calls
from ..chains import EQUALS, NUMBERS, TYPED_FIGURES, Chains, value_box
from ..checks import ratio_cells, row_tone, unchecked_text
from ..lists import cell_of, in_brackets, list_table
from ..parts import muted
from ..pieces import callout
from ..words import between, joined, within_a_sentence
from .working import Shown, shown_checks

# In ems of a table's type.
_WIDEST_WORKING, _WIDEST_LOAD = 41.0, 34.0
# As heights are estimated, which is a tenth high. A heading may stand above a member.
_ONE_PAGE, _TWO_PAGES, _LINE = 655.0, 1200.0, 10.0
_PAGES = (__package__ or "").rpartition(".")[0]
_WORDS = {"pin": "pinned", "roller": "roller", "fixed": "fixed", "linear": "sloping"}


def member_page(member: WorkedMember, body: Calls) -> Iterator[Block]:
    call, solution = member.call, body.solution
    about = "" if call.whole else call.statement.description
    title = ", ".join(filter(None, (about or member.callee.title, member.summary)))
    inputs = member.of(member.callee.inputs)
    given = [step for step in inputs if step.role in (Role.ARGUMENT, Role.SOLVED) or not step.uses]
    loads = [step for step in given if step.kind.is_load or _is_figure(step, member)]
    # A member with no line of its own is found where its page starts.
    body.of_calls[call.label] = anchor = body.place(*member.of([RATIO_MAX]))
    head = [
        Subhead([f"{member.mark}: {title}"], call.callee.name),
        *_inputs(member, [step for step in given if step not in loads], body, anchor),
        *_pictures(member, body),
        *_loads(member, loads, body),
    ]
    notes = [*body.notes_on(given), *map(callout, body.notes.get(call.label, ()))]
    foot = [*_results(member, body), *(note for note in notes if note.tone == "warn")]
    remarks = [note.content for note in notes if note.tone != "warn"]
    own = call.key.without_items
    if unchecked := [each for each in solution.unchecked if each.call == own]:
        remarks.append(with_symbols(f"Not checked: {unchecked_text(unchecked)}."))
    foot += [Table([Column([], 1)], [TableRow([between(" ", remarks)])])] * bool(remarks)
    yield from (*head, _checks(member, body, sum(map(_height, (*head, *foot)))), *foot)


def _height(block: Block) -> float:
    if isinstance(block, Picture):
        return block.asset.height + _LINE * (2 + bool(block.caption))
    return height_of(block) if isinstance(block, Table) else 2.5 * _LINE


def _is_figure(step: Step, member: WorkedMember) -> bool:
    """Of a support or a load in a list."""
    return "." in step.name and step.name not in member.callee.declaration.inputs


def _inputs(member: WorkedMember, steps: list[Step], body: Calls, anchor: str) -> Iterator[Block]:
    """What the heading says is not said again."""
    declaration, words = member.callee.declaration, list[str]()
    headed = {name for phrase in declaration.summary for name in PLACEHOLDER.findall(phrase)}
    values = list[Inlines]()
    for step in steps:
        said = said_of(step, member.callee.members.get(step.name))
        if (search := step.origin.search) and search.chosen:
            words.append(f"the least {step.name} that passes" * search.chosen.ok)
        elif step.name in headed and not step.kind.dimension:
            # A product's full name says more.
            words += [said] if said and str(step.value) in said.partition(" ")[2] else []
        elif said is not None:
            words.append(said)
        elif step.role is not Role.DEFAULT or step.value:
            values.append(_stated(step, body))
    body.place(*steps, at=anchor)
    content = between("; ", [*values, *map(with_symbols, filter(None, words))])
    yield Table([Column([], 1)], [TableRow([["Given: ", *content, "."]], anchor=anchor)])


def _stated(step: Step, body: Calls) -> Inlines:
    said = named_value(step, step.meaning.partition(":")[0], _value(_as_typed(step, body)))
    return [*said, " ", Styled("muted", ["(default)"])] if step.role is Role.DEFAULT else said


def named_value(step: Step, meaning: str, value: Box) -> Inlines:
    """A name that is a word says no more than its meaning, so it is left out."""
    name = symbol(step.name, step.key)
    box = value if len(name.letters[0]) > 2 else joined(EQUALS, [name, value])
    return [*with_symbols(within_a_sentence(meaning)), " ", Math(box)]


def _value(step: Step) -> Box:
    if step.formula is not None and (typed := as_number(step.formula)) is not None and typed.value:
        return NUMBERS.of(step.formula)
    if step.kind.rows and isinstance(step.value, tuple) and step.value[3:]:
        return Word(f"one for each {within_a_sentence(step.kind.rows.title)}")
    return value_box(step, FIGURES if step.uses else TYPED_FIGURES)


def _as_typed(step: Step, body: Calls) -> Step:
    """A row of a table takes its argument from the call for them all."""
    while step.role is Role.ARGUMENT and step.call and step.call.item is not None and step.uses:
        step = body.solution.used_by(step)[0]
    return step


def _pictures(member: WorkedMember, body: Calls) -> Iterator[Block]:
    if body.sketches is None:
        return
    solution, scope = body.solution, member.call.instance.scopes[""]
    if own := body.sketches.of_call(member.call):
        yield from own
        return
    for call in (call for call in scope.calls.values() if call.statement.description):
        if isinstance(call, AnalysisCall) and member.call.statement.pieces:
            page = analysis_module(call.statement.provision, "page", _PAGES)
            yield page.outline(solution.explanation(call), member.call.statement)
            return
        worst = governing(
            v
            for v in member.verdicts
            if (v.step.call or call.key).without_items == call.key.without_items
        )
        index = worst.step.call.item if worst and worst.step.call else None
        call = call.items.get(index or 0, call) if isinstance(call, EachCall) else call
        if isinstance(call, ProvisionCall) and (own := body.sketches.of_call(call)):
            yield from own
            return


def _loads(member: WorkedMember, steps: list[Step], body: Calls) -> Iterator[Block]:
    def cell(names: Iterable[str]) -> Inlines:
        parts: list[Inline] = []
        for step in (_as_typed(member.steps[name], body) for name in names):
            stages = [_value(step)]
            if step.formula is not None and step.formula.names:
                stages.insert(0, Notation(keys=step.operands, flat=True).of(step.formula))
            parts += [" to ", *map(Math, broken(joined(EQUALS, stages), _WIDEST_LOAD))]
        return parts[1:]

    rows = []
    for group, pieces in member.call.statement.pieces.items():
        if group == SUPPORTS:
            each = (
                [f"{_WORDS[piece.sign]} at ", *cell(piece.names)] for piece in pieces.formula.args
            )
            rows.append(TableRow([["Supports"], between("; ", each), []]))
            continue
        for number, piece in enumerate(pieces.formula.args, 1):
            sizes = [name for name in piece.names if pieces.figures[name][1].is_load]
            places = cell(name for name in piece.names if name not in sizes)
            label = f"Load {number}, {_WORDS.get(piece.sign, piece.sign)}"
            rows.append(TableRow([[label], cell(sizes), places or ["the whole length"]]))
    columns = [Column(["Loads"], 18), Column(["With no factors"], 64)]
    columns.append(Column(["From the left end"] if rows else [], 18))
    for step in (step for step in steps if not _is_figure(step, member) and step.value.types):
        meaning = step.meaning.partition(":")[0]
        label_of = [*with_symbols(meaning), ", ", Math(symbol(step.name, step.key))]
        rows.append(TableRow([label_of, cell([step.name]), []]))
    if rows:
        rows[0].anchor = body.place(*steps)
        yield Table(columns, rows)


def _checks(member: WorkedMember, body: Calls, taken: float) -> Table:
    """With all the working that one page holds. If that is too little, with what two pages do."""
    solution, worked = body.solution, cache(partial(_worked, body=body))
    heads = [Column(["Check"], 19), Column(["Working"], 74), Column(["Ratio"], 7, "right")]
    about = cache(partial(_about, solution))
    compared = cache(partial(_compared, body=body))

    def row(shown: Shown) -> TableRow:
        lines = [_values(shown.values)] * bool(shown.values) + [*map(worked, shown.lines)]
        lines = [*lines * (body.depth != SUMMARY), compared(shown.check)]
        verdict = shown.verdict
        cells = [about(verdict, shown.cause), between(LineBreak(), lines)]
        cells.append(between(LineBreak(), ratio_cells(verdict)))
        return TableRow(cells, row_tone(verdict.ok, verdict is member.governing))

    def within(room: float, checks: list[Shown]) -> Table | None:
        # Each step takes a line at least, which rules most depths out before they are set.
        lines = sum(len(shown.lines) * (body.depth != SUMMARY) + 1 for shown in checks)
        table = Table(heads, [*map(row, checks)]) if taken + _LINE * lines <= room else None
        return table if table and taken + height_of(table) <= room else None

    depths: list[list[Shown]] = []
    for checks in shown_checks(member, solution):
        depths.append(checks)
        if table := within(_ONE_PAGE, checks):
            break
    for checks in () if table else depths:
        if table := within(_TWO_PAGES, checks):
            break
    table = table or Table(heads, [*map(row, checks)])
    if checks is not depths[0]:
        heads[1].heading = ["Working, with the earlier steps only stated"]
    for shown, own in zip(checks, table.rows, strict=True):
        steps = [*shown.values, *shown.lines] * (body.depth != SUMMARY)
        own.anchor = body.place(*(step.whole or step for step in (*steps, shown.verdict.step)))
        # These have their meanings beside them, so the list of symbols needs none.
        body.left_out.update(step.key for step in shown.lines if not step.clause)
        series = (v.step for v in member.verdicts if v.series == shown.verdict.series)
        body.place(*series if shown.verdict.series else (), at=own.anchor)
    for call in member.call.instance.scopes[""].calls.values():
        if isinstance(call, AnalysisCall) and call.statement.description and member.governing:
            factors = getattr(solution.explanation(call), "factors", None)
            if factors:
                body.cite(factors, member.governing.step)
    return table


def _about(solution: Solution, verdict: Verdict, cause: str) -> Inlines:
    title = Styled("strong", with_symbols(check_title(verdict)))
    where = with_symbols(", ".join(filter(None, (_place_of(verdict, solution), cause))))
    clause = [Styled("muted", [verdict.step.citation])] * bool(verdict.step.citation)
    return between(LineBreak(), filter(None, ([title], where, clause)))


def check_title(verdict: Verdict) -> str:
    """That of a provision's check, with the description of the call that makes it."""
    step = verdict.step
    title = step.meaning or str(step.formula)
    about = step.statement.description if step.member else ""
    return f"{title}, {within_a_sentence(about)}" if about else title


def _place_of(verdict: Verdict, solution: Solution) -> str:
    """Which support, span or segment is the worst."""
    call = solution.call_of(verdict.step)
    rows, index = verdict.step.kind.rows, verdict.item
    if call and call.whole:
        rows, index = call.whole.rows, call.index
    if rows is None or index is None or rows.title == COMBINATION or not rows.names[1:]:
        return ""
    return f"{rows.title} {rows.names[index]}"


class _Plain(Notation):
    """The page says which call and which row a name belongs to."""

    def of(self, node: Expression, flat: bool = False) -> Box:
        if is_call(node, INDEX) and type(node.args[0]) is Name:
            node = node.args[0]
        if type(node) is Name:
            return symbol(node.sign.rpartition(".")[2], self.keys.get(node.sign, ""))
        return super().of(node, flat)


def _chains(step: Step, body: Calls) -> Chains:
    chains = Chains(step, body.solution, flat=True)
    chains.symbols = _Plain(keys=step.operands, flat=True)
    chains.lead = symbol((step.whole or step).name, (step.whole or step).key)
    return chains


def _source(step: Step, titled: bool = True) -> Inlines:
    clause = step.clause or (step.origin.reading.table.title if step.origin.reading else "")
    words = (clause or step.meaning * titled).replace(" ", "\xa0", 1)
    return [" ", Styled("muted", with_symbols(f" {words}" if titled else f"({words})"))] * bool(
        words
    )


def _values(steps: Sequence[Step]) -> Inlines:
    """A source is named after the last of the values that come from it, unless they are all 1."""
    parts: list[Inline] = []
    names = Counter(step.name.partition("[")[0] for step in steps)
    for _, run in groupby(steps, lambda step: step.clause):
        own = [*run]
        for step in own:
            parts += [
                ", ",
                Math(
                    joined(EQUALS, [symbol((step.whole or step).name, step.key), value_box(step)])
                ),
            ]
            # Like a wall's length and its post's breadth, which their codes both call b.
            if names[step.name.partition("[")[0]] > 1 and step.meaning:
                parts += [
                    " ",
                    Styled("muted", with_symbols(f"({within_a_sentence(step.meaning)})")),
                ]
        parts += _source(own[-1], titled=False) if any(step.value != 1 for step in own) else []
    return parts[1:]


def _in_lines(box: Box) -> Inlines:
    if (whole := Math(box)).ems <= _WIDEST_WORKING:
        return [whole]
    return between(LineBreak(), ([Math(line)] for line in broken(box, _WIDEST_WORKING)))


def _worked(step: Step, body: Calls) -> Inlines:
    chains = _chains(step, body)
    if twin := body.alike.get(reading := chains.working.reading):
        stages = [chains.symbols.of(twin[0]), *twin[1]]
    else:
        stages = chains.chain(worked := chains.working.own())
        if reading and not worked.inner:
            body.alike[reading] = worked.formula, stages[1:]
    if step.origin.bare_unit.text and step.origin.bare_unit is not step.unit:
        stages.append(value_box(step))
    return [*_in_lines(joined(EQUALS, [chains.lead, *stages])), *_source(step)]


def _compared(check: Step, body: Calls) -> Inlines:
    chains, formula = _chains(check, body), check.formula
    assert formula is not None
    if type(formula) is not Compare:
        return _in_lines(chains.symbols.of(formula))
    relation = relation_of(chains.working, formula, check.unit)
    sides = (joined(EQUALS, chains.chain(side)) for side in (relation.left, relation.right))
    return _in_lines(joined(operator(relation.sign), sides))


def _results(member: WorkedMember, body: Calls) -> Iterator[Block]:
    results = member.of(member.callee.results)
    loads = [step for step in results if step.kind.is_load and not step.kind.many]
    shares = [step.value.shares for step in loads]
    if paths := [*dict.fromkeys(path for own in shares for path in own)]:
        heads = [Column(["Reactions, with no factors"], 24)]
        heads += [Column([Math(share_name(path))], 10, "right") for path in paths]
        rows = [
            TableRow(
                [
                    [Math(symbol(step.name, step.key)), *in_brackets(step.unit.text)],
                    *([cell_of(own.get(path, 0.0), step, FIGURES)] for path in paths),
                ]
            )
            for step, own in zip(loads, shares, strict=True)
        ]
        rows[0].anchor = body.place(*loads)
        yield Table(heads, rows)
    shown = member.of(member.callee.declaration.shown)
    if lists := [step for step in shown if step.kind.many]:
        yield list_table(lists, body.place(*lists))
        yield muted("; ".join(f"{s.name}: {within_a_sentence(s.meaning)}" for s in lists) + ".")
    if singles := [step for step in shown if not step.kind.many]:
        content = ["It gives: ", *between("; ", (_stated(step, body) for step in singles)), "."]
        yield Table([Column([], 1)], [TableRow([content], anchor=body.place(*singles))])
    body.place(*results, at=body.of_calls[member.call.label])
