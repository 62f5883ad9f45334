"""A step's working: the formula taken, why, and numbers with enough figures to redo it."""

import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from ..errors import Refusal
from ..formulas.arithmetic import FLOATS
from ..formulas.building import applied, assumed_units_of, bound, enclosed, signed_sum
from ..formulas.builtins.calculus import Calculus, Maximum
from ..formulas.builtins.catalogue import builtin_of
from ..formulas.builtins.choices import Gathering, Sum, flattened
from ..formulas.builtins.conditions import Test
from ..formulas.builtins.declaration import MOST_WRITTEN_OUT, Inapplicable
from ..formulas.builtins.lists import Index, Lookup
from ..formulas.environment import Environment
from ..formulas.evaluation import evaluate
from ..formulas.expression import (
    INDEX,
    SHARE,
    Apply,
    Body,
    Call,
    Computed,
    Expression,
    Items,
    Logic,
    Name,
    Product,
    Terms,
    as_number,
    is_call,
    unbracketed,
)
from ..formulas.literals import literal
from ..formulas.rows import at_item
from ..formulas.unit_check import kind_of, side_kind
from ..loads.combinations import FactoredBranch
from ..units.figures import ALL_FIGURES, FIGURES, digits, last_place
from ..units.kinds import COMBINATION, Kind
from ..units.registry import NO_UNIT, Unit
from .derivations import Deriver, Peak
from .step import Operands, Step
from .step_maker import inferred_unit
from .trimming import repeated_rows, without_idle_parts, without_names, without_zero_loads

_NUMERICAL = "found numerically, with no closed form"
# Functions within functions are opened only so far.
_DEEPEST, _PLACE_FIGURES = 4, 6
# Of more items than this, a greatest or a least one is worked alone.
_FEW = 3
_SINGLE = (float, bool, str)
Numbers = Mapping[str, Expression]


@dataclass(slots=True)
class Worked:
    """A formula, and its result as printed.

    In `skeleton`, what a checker cannot redo in passing, like an integral, is a name. `numbers`
    stand for all its names, and `asides` work those parts out. A formula that is all such a part
    goes on as `inner`, if anything can be shown of it.
    """

    formula: Expression
    result: Expression
    skeleton: Expression
    numbers: Numbers = field(default_factory=dict)
    asides: tuple["Worked", ...] = ()
    inner: "Worked | None" = None
    remark: str = ""


def apart(left: float, right: float, unit: Unit) -> int:
    """The figures at which two values that differ are seen to differ."""
    figures = FIGURES
    if math.isinf(left) or math.isinf(right) or FLOATS.close(left, right):
        return figures
    while digits(left / unit.factor, figures) == digits(right / unit.factor, figures):
        figures += 1
    return figures


def typed_unit(comparison: Expression) -> Unit | None:
    """That of a side which is a mere figure, like the limit of a deflection."""
    figures = (as_number(side) for side in reversed(comparison.args))
    return next((each.unit for each in figures if each is not None and each.unit.text), None)


class Working(Operands):
    """With no `deriver`, closed forms are not looked for.

    One that `trims` leaves out of a provision's formula what an engineer would not write.
    """

    def __init__(
        self,
        step: Step,
        steps: Mapping[str, Step],
        system: str,
        deriver: Deriver | None = None,
        trims: bool = False,
    ) -> None:
        super().__init__(step, steps, system)
        self.deriver, self.trims, self._steps = deriver, trims, steps
        # Those of each if() that has been met.
        self.conditions: list[Expression] = []

    @property
    def reading(self) -> Hashable:
        """All that `own` follows from. None unless its operands are plain, single values."""
        step, figures = self.step, []
        for name, other in self.operands.items():
            if type(other.value) not in _SINGLE or type(other.origin.branch) is FactoredBranch:
                return None
            figures.append((name, other.value, other.unit.text, _typed_figures(other)))
        return id(step.formula), step.value, step.unit.text, *self.arguments, *figures

    def own(self) -> Worked:
        """An empirical formula gives its result in the unit that it assumes."""
        step = self.step
        unit = step.origin.bare_unit if step.origin.bare_unit.text else step.unit
        return self._worked(self.formula(), step.value, unit, FIGURES, step.origin.bare_unit)

    def formula(self) -> Expression:
        """The step's, as a book states it."""
        step = self.step
        assert step.formula is not None
        formula = unbracketed(self.taken(step.formula))
        if isinstance(step.origin.branch, FactoredBranch):
            return without_zero_loads(formula, self.operands, self.trims)
        if self.trims and (repeats := repeated_rows(step, self._steps)):
            return without_names(formula, repeats)
        return formula

    def side(
        self, expression: Expression, unit: Unit | None = None, figures: int = FIGURES
    ) -> Worked:
        value = evaluate(expression, self)
        unit = unit or self.unit_for(expression)
        return self._worked(unbracketed(self.taken(expression)), value, unit, figures)

    def unit_for(self, expression: Expression) -> Unit:
        listed = expression
        while is_call(listed, INDEX, SHARE):
            listed = listed.args[0]
        if listed is not expression and listed.sign in self.operands:
            return self.operands[listed.sign].unit
        return self._unit(kind_of(expression, self), evaluate(expression, self), [expression])

    def unit_of_sides(self, comparison: Expression) -> Unit:
        if not self.step.member and (typed := typed_unit(comparison)):
            return typed
        left = evaluate(comparison.args[0], self)
        return self._unit(side_kind(comparison, self), left, [*comparison.args])

    def redone(self, formula: Expression) -> float:
        """The step's value had it this formula."""
        return float(self.evaluate(formula) * self.step.origin.bare_unit.factor)

    def _unit(self, kind: Kind, value: Any, sources: list[Expression]) -> Unit:
        names = [name for source in sources for name in source.names if name in self.operands]
        near = {name: self.operands[name] for name in names}
        return inferred_unit(kind, value, sources, near, self.system)

    def taken(self, node: Expression) -> Expression:
        """The formula without the branches not taken, or the steps that do not apply."""
        if node.is_arithmetic or type(node) is Body:
            return node
        if is_call(node, "if"):
            holds = self.evaluate(node.args[0])
            if isinstance(holds, tuple):
                return node
            self.conditions.append(node.args[0])
            return enclosed(self.taken(node.args[1 if holds else 2]))
        if type(node) is Logic and any(name not in self.operands for name in node.names):
            # What settles it came first, so the rest was never worked out.
            return node
        if isinstance(builtin_of(node), Gathering):
            args = [arg for arg in node.args if self._applies(arg)]
            if len(args) == 1 < len(node.args) and not isinstance(self.evaluate(args[0]), tuple):
                return enclosed(self.taken(args[0]))
            node = node if len(args) == len(node.args) else node.rebuilt(args)
        if (
            self.trims
            and self.step.member
            and (trimmed := without_idle_parts(node, self)) is not node
        ):
            return enclosed(self.taken(trimmed))
        if type(node) is Terms:
            return node.mapped(self._term_taken)
        return node.mapped(self.taken)

    def _term_taken(self, term: Expression) -> Expression:
        """In a sum, a product that takes the place of a call needs no brackets."""
        taken = self.taken(term)
        bare = unbracketed(taken)
        return bare if type(term) is Call and type(bare) is Product else taken

    def _applies(self, node: Expression) -> bool:
        try:
            self.evaluate(node)
        except Inapplicable:
            return False
        return True

    def _worked(
        self,
        formula: Expression,
        value: Any,
        unit: Unit,
        least: int,
        bare_unit: Unit = NO_UNIT,
        depth: int = 0,
    ) -> Worked:
        result = literal(value, unit, least)
        if self._is_opaque(formula):
            return self._opened(Worked(formula, result, formula), value, unit, least, depth)
        hidden: dict[Expression, str] = {}
        skeleton = self._skeleton(formula, hidden)
        used = {
            name: (step.value, step.unit, _typed_figures(step))
            for name in skeleton.names
            if (step := self.operands.get(name)) and not step.inapplicable
        }
        used |= {
            name: (self.evaluate(part), self.unit_for(part), 0) for part, name in hidden.items()
        }
        assumed = assumed_units_of(skeleton) if bare_unit.text or self._is_empirical else {}
        for figures in range(least, ALL_FIGURES + 1):
            numbers = {
                name: literal(size, assumed.get(name, its), max(figures, typed))
                for name, (size, its, typed) in used.items()
            }
            if not isinstance(value, float) or math.isinf(value):
                break
            printed = {name: evaluate(node, self) for name, node in numbers.items()}
            try:
                redone = evaluate(skeleton, Environment(printed, self.arguments)) * bare_unit.factor
            except (Refusal, Inapplicable):
                continue
            gap = abs(redone - evaluate(result, self)) / unit.factor
            if gap <= last_place(value / unit.factor, least):
                break
        asides = (
            self._worked(part, *used[name][:2], FIGURES, depth=depth)
            for part, name in hidden.items()
            if not is_call(part, INDEX, SHARE)
        )
        return Worked(formula, result, skeleton, numbers, tuple(asides))

    @property
    def _is_empirical(self) -> bool:
        return self.step.formula is not None and self.step.formula.has_bare_names

    def _skeleton(self, node: Expression, hidden: dict[Expression, str]) -> Expression:
        if node.is_arithmetic or type(node) is Body:
            return node
        if self._is_opaque(node):
            return Name(sign=hidden.setdefault(node, f"#{len(hidden)}"))
        return node.mapped(lambda arg: self._skeleton(arg, hidden))

    def _is_opaque(self, node: Expression) -> bool:
        builtin = builtin_of(node)
        if is_call(node, SHARE):
            picked = node.args[0].args[0] if is_call(node.args[0], INDEX) else node.args[0]
            return type(picked) is Name and self.try_value(node) is not None
        if not (type(node) is Apply or (builtin and builtin.takes_whole)):
            return False
        if self.kind_of(node).many or self.try_value(node) is None:
            return False
        if builtin is None or isinstance(builtin, Calculus | Index | Lookup):
            return True
        return not isinstance(builtin, Test) and any(
            isinstance(items := self.try_value(arg), tuple)
            and (len(items) > MOST_WRITTEN_OUT or type(arg) not in (Name, Items))
            for arg in node.typed_args
        )

    def _opened(self, worked: Worked, value: Any, unit: Unit, least: int, depth: int) -> Worked:
        call, builtin = worked.formula, builtin_of(worked.formula)
        formula: Expression | None
        if isinstance(builtin, Maximum):
            worked, formula = self._extreme(worked, builtin)
        elif isinstance(builtin, Calculus):
            formula = self.deriver.closed(call, self) if self.deriver else None
            worked = worked if formula is not None else replace(worked, remark=_NUMERICAL)
        elif isinstance(builtin, Gathering):
            formula, remark = self._gathered(call, builtin)
            worked = replace(worked, remark=remark)
        else:
            formula = builtin.opened(call, self) if builtin else applied(call)
        if formula is None or type(formula) is Computed or depth >= _DEEPEST:
            return worked
        inner = unbracketed(self.taken(formula))
        return replace(worked, inner=self._worked(inner, value, unit, least, depth=depth + 1))

    def _gathered(self, call: Expression, builtin: Gathering) -> tuple[Expression | None, str]:
        """All the items written out. Where that is long, only the one that is chosen."""
        lists = [(arg, flattened([self.try_value(arg)])) for arg in call.args]
        count, adds = sum(len(items) for _, items in lists), isinstance(builtin, Sum)
        is_long = any(len(items) > _FEW and type(arg) not in (Name, Items) for arg, items in lists)
        if (formula := self._written_out(call)) is not None and (adds or not is_long):
            return formula, ""
        value = self.evaluate(call)
        for arg, items in () if adds else lists:
            if items[1:] and value in items:
                rows, index = self.kind_of(arg).rows, items.index(value)
                item = at_item(arg, index, self) if type(arg) is not Name else None
                if rows and rows.title == COMBINATION:
                    return item, f"under {rows.names[index]}"
                return item, f"for {self.kind_of(arg).row(index)}, of {count:,} items"
        return None, f"over {count:,} items"

    def _written_out(self, call: Expression) -> Expression | None:
        items: list[Expression] = []
        for arg in call.args:
            if len(values := flattened([self.evaluate(arg)])) > MOST_WRITTEN_OUT:
                return None
            items += [at_item(arg, index, self) for index in range(len(values))]
        adds = isinstance(builtin_of(call), Sum) and items
        return signed_sum([("+", item) for item in items]) if adds else call.rebuilt(items)

    def _extreme(self, worked: Worked, builtin: Maximum) -> tuple[Worked, Expression | None]:
        call, (body, _, *ends) = worked.formula, worked.formula.args
        x, y = builtin.peak(builtin.curve(call, self), *map(self.evaluate, ends))
        peak = self.deriver.peak(call, x, y, self) if self.deriver else None
        unit = self._unit(self.kind_of(Terms(*ends, sign="++")), x, ends)
        if peak is None:
            worked, place = replace(worked, remark=_NUMERICAL), literal(x, unit, _PLACE_FIGURES)
            peak = Peak(place, bound(body.args[0], {body.sign: place}))
            # At a jump, the place as it is printed may lie on the wrong side.
            if not math.isclose(self.try_value(peak.value) or 0, y, rel_tol=1e-4):
                peak = Peak(place, literal(y, self.unit_for(call)))
        if builtin.gives_place:
            return worked, None if worked.remark else peak.place
        inner = self._worked(peak.place, x, unit, FIGURES)
        name = Name(sign=body.sign)
        return replace(worked, asides=(Worked(name, inner.result, name, inner=inner),)), peak.value


def _typed_figures(step: Step) -> int:
    """A value that was typed in keeps all its figures, if they are few."""
    typed = None if step.formula is None else as_number(step.formula)
    if typed is None or typed.unit.text != step.unit.text:
        return 0
    figures = typed.sign.replace(".", "")
    return min(len(figures.lstrip("0")), 10) if figures.isdigit() else 0
