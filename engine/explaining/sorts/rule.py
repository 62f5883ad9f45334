"""Gives each step its sort, in dependency order, and warns of every mismatch on the way."""

from collections.abc import Container, Hashable, Iterable, Iterator, Mapping
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

from ...editions.forces import UNTAGGED, Force, Tags, is_force
from ...editions.model import Member
from ...errors import listed
from ...formulas.expression import Terms, is_call, is_literal
from ...formulas.load_values import ALWAYS, AT_TIMES, LoadValue
from ...formulas.names import Key
from ...linking.callee import Analysis
from ...linking.nodes import AnalysisCall, Node, ProvisionCall
from ...loads.combinations import Combining, FactoredBranch
from ...note import Note, warning
from ...role import Role
from ...solving.frame import Frame
from ...units.kinds import Kind
from ...units.registry import powers_of
from ..step import Step
from ..step_maker import StepMaker
from .following import Follower
from .mismatches import (
    against,
    apart,
    as_taken,
    as_type,
    as_whole_load,
    nominal,
    on_setting,
    source_of,
    weight_in_full,
)
from .sort import Sort, Sorts, Term, added, changed, each_sort, flat, of_one, terms_in
from .sources import at_level, declared, of_loading, of_row
from .tables import Tables

_TAKEN = (Role.ARGUMENT, Role.DEFAULT, Role.MISSING, Role.GIVEN)
_ONLY_SHOWN = (Role.EXPECT, Role.MENTION)


class _Use(NamedTuple):
    """A load that meets the `target`. One that takes `whole` loads needs those that lift too."""

    key: str
    target: Hashable
    terms: list[Term]
    whole: bool = False


def sort_notes(maker: StepMaker, nodes: list[Node]) -> Iterator[Note]:
    """`nodes` are in dependency order."""
    return _Rule(maker).notes(nodes)


class _Rule:
    def __init__(self, maker: StepMaker) -> None:
        self.maker, self.tables = maker, Tables(maker.solver.graph)
        self.sorts: dict[str, Sorts] = {}
        self.said: dict[str, str] = {}
        self.uses: list[_Use] = []
        # The inputs of each provision's call that are loads, or that have a sort.
        self.inputs: dict[ProvisionCall, dict[str, Step]] = {}
        # The arguments of each analysis.
        self.values: dict[object, dict[str, Any]] = {}
        self.key = ""

    def notes(self, nodes: list[Node]) -> Iterator[Note]:
        used: set[str] = set()
        for node in nodes:
            step = self.maker.step(node)
            if node.call:
                used.update(step.uses)
                if node.role in _TAKEN:
                    self.inputs.setdefault(node.call, {})[node.name] = step
            if step.key in self.sorts or step.inapplicable or node.role in _ONLY_SHOWN:
                continue
            is_tagged = node.member and node.member.tags is not UNTAGGED
            is_row = type(step.origin.branch) is FactoredBranch
            if not (is_tagged or is_row or node.analysis or self._may_have_one(step)):
                continue
            self.key = node.key
            sort = self._sort(node, step)
            # A size that was found from a load is no longer a load, and one slip is said once.
            stays = sort and is_force(step.kind) and node.key not in self.said
            self.sorts[step.key] = self._with_source(step, sort) if stays else ()
        for call, inputs in self.inputs.items():
            self._on_call(call, inputs, used)
        self._on_shares_left_out()
        return (warning(key, text) for key, text in self.said.items())

    def _say(self, texts: Iterable[str]) -> None:
        for text in islice(texts, 1):
            self.said.setdefault(self.key, text)

    def _with_source(self, step: Step, sorts: Sorts) -> Sorts:
        """A zero is of no sort. A load is known as a source of all that is made from it."""

        def own(sort: Sort, value: Any) -> Sort:
            if not isinstance(value, LoadValue):
                return sort if value != 0 else ()
            types = (*value.types, "")
            terms = (term for term in terms_in(sort) if term.type in types)
            return of_one(*(t._replace(sources=t.sources | {step.key}) for t in terms))

        is_list = type(step.value) is tuple
        if is_list and not step.kind.is_load:
            if not isinstance(sorts, list):
                return sorts
            return [
                sort if size != 0 else () for sort, size in zip(sorts, step.value, strict=False)
            ]
        return each_sort(
            own, sorts if is_list else flat(sorts), [*step.value] if is_list else step.value
        )

    def _followed(self, node: Node, step: Step) -> Sorts:
        if not self._may_have_one(step):
            return ()
        if step.formula is None:
            behind = [flat(self.sorts.get(key, ())) for key in step.uses]
            return added(behind, [None] * len(behind))
        return Follower(step, Frame(self.maker.solver, node), self.sorts, self).of(step.formula)

    def _may_have_one(self, step: Step) -> bool:
        formula = step.formula
        makes_one = formula is not None and (formula.has_loads or formula.has_functions)
        return makes_one or any(map(self.sorts.get, step.uses))

    def _is_idle(self, step: Step) -> bool:
        """It gives no force, and within it no load is typed, is subtracted or meets a strength."""
        formula = step.formula
        if formula is None or is_force(step.kind) or formula.has_loads or formula.has_functions:
            return False
        if any(type(part) is Terms and "-" in part.sign for part in formula.walk()):
            return False
        behind = (self.sorts.get(key, ()) for key in step.uses)
        each = {id(s): s for own in behind for s in (own if isinstance(own, list) else [own])}
        return not any(t.is_strength for sort in each.values() for way in sort for t in way.terms)

    def _sort(self, node: Node, step: Step) -> Sorts:
        if node.analysis and node.role is Role.RESULT:
            return self._of_analysis(node, step, node.analysis)
        if (
            node.call
            and node.member
            and not node.written_on_sheet
            and node.role is not Role.DEFAULT
        ):
            return self._of_provision(node, step, node.call, node.member.tags)
        if node.role is Role.STEP and self._is_idle(step):
            return ()
        sorts = self._followed(node, step) if node.role is not Role.FUNCTION else ()
        if node.call and node.member and node.member.tags.force:
            return each_sort(partial(self._taken, step, node.call, node.member), sorts)
        if isinstance(step.value, LoadValue) and step.formula and is_literal(step.formula):
            self._say(self._upward_weights(step.value, step.kind))
        if step.kind.is_load and node.owner and not node.scope.instance.is_member:
            self._say(as_whole_load(flat(sorts), self.tables))
        if sorts and isinstance(node.owner, AnalysisCall) and node.owner.callee.combines:
            if of := node.owner.callee.load_type(node.name):
                self.typed_as(of, flat(sorts))
            self.uses.append(_Use(node.key, node.owner, terms_in(sorts), whole=True))
        return sorts

    def _upward_weights(self, typed: LoadValue, kind: Kind) -> Iterator[str]:
        """A negative force may be a reaction, but a negative pressure is typed by mistake."""
        for (of, *_), size in typed.shares.items():
            is_weight = self.tables.acts(of, None) in (ALWAYS, AT_TIMES)
            if size < 0 and is_weight and powers_of(kind.dimension).get("[length]") == -2:
                yield (
                    f"{of} is negative, so it lifts and relieves the other loads. A downward load"
                    " is positive. To take load off, subtract one load from another."
                )

    def _of_analysis(self, node: Node, step: Step, analysis: Analysis) -> Sorts:
        if not is_force(step.kind):
            return ()
        assert node.owner is not None
        given = [*map(self.maker.step, self.maker.result(node).uses)]
        if (values := self.values.get(node.owner)) is None:
            arguments = self.maker.given(node.owner).items()
            values = self.values[node.owner] = {name: each.value for name, each in arguments}
        if (loading := analysis.loading(node.name, values, self.maker.system)) is None:
            forces = [self.sorts.get(s.key, ()) for s in given if _is_a_load(s)]
            return added([*map(flat, forces)], [None] * len(forces))
        subjects = [f"{node.owner.key}.{name}" for name in loading.subjects]
        behind = (t.sources for s in given for t in terms_in(self.sorts.get(s.key, ())))
        name = step.key if loading.alone or not loading.rows else node.owner.key
        return of_loading(
            loading._replace(subjects=subjects), name, step.value, frozenset[str]().union(*behind)
        )

    def _of_provision(self, node: Node, step: Step, call: ProvisionCall, tags: Tags) -> Sorts:
        inputs = self.inputs.get(call, {}).values()
        if isinstance(step.origin.branch, FactoredBranch):
            sources = (t.sources for s in inputs for t in terms_in(self.sorts.get(s.key, ())))
            return of_row(step, call, self.maker.by_key, frozenset[str]().union(*sources))
        if tags.force is None:
            # What a provision takes at a stated level has been judged as it came in.
            is_open = is_force(step.kind) or (
                self._may_have_one(step) and any(map(self._is_open, inputs))
            )
            return self._followed(node, step) if is_open else ()
        if (
            tags.force is Force.LOAD
            and step.formula is not None
            and is_call(step.formula, "max", "min")
        ):
            return self._followed(node, step)
        is_derived = not (tags.force.is_strength or tags.load_type or tags.force is Force.NONE)
        keys = (*step.uses, *(each.key for each in inputs)) if is_derived else ()
        return declared(step, call, [self.sorts.get(key, ()) for key in keys])

    def _is_open(self, given: Step) -> bool:
        force = given.member.tags.force if given.member else None
        return bool(self.sorts.get(given.key)) and force in (None, Force.LOAD, Force.AVAILABLE)

    def _taken(self, step: Step, call: ProvisionCall, member: Member, sort: Sort) -> Sort:
        force, of = member.tags.force, member.tags.load_type
        assert force is not None
        if of and member.role is Role.INPUT:
            self._say(as_type(sort, of, call.edition, self.tables))
        elif not of:
            self._say(as_taken(sort, force, member.name, self.tables))
        if of and isinstance(call.provision, Combining):
            self.uses.append(_Use(self.key, call, terms_in(sort), whole=True))
        elif force in (Force.ALLOWABLE_LOAD, Force.STRENGTH_LOAD):
            self.uses.append(_Use(self.key, member.origin, terms_in(sort)))
        if force is Force.AVAILABLE:
            return sort
        if of or force.is_strength or force is Force.NONE:
            sources = frozenset[str]().union(*(term.sources for term in terms_in(sort)))
            return changed(flat(declared(step, call, [])), lambda t: t._replace(sources=sources))
        return at_level(sort, Term(force, step.key, edition=call.edition))

    def opposed(self, loads: Sort, strengths: Sort) -> None:
        found = [term for term in terms_in(strengths) if term.is_strength]
        terms = [term for term in terms_in(loads) if term.is_load] if found else []
        for strength in found if terms else ():
            if strength.force is Force.NOMINAL:
                self._say([nominal(strength, f"it meets the load from {source_of(terms[0])}")])
            assert strength.step is not None
            self._say(against(loads, strength.force, strength.step[1].name, self.tables))
            self.uses.append(_Use(self.key, strength.step[1].origin, terms))

    def subtracted(self, loads: Sort, relief: Sort) -> None:
        others = [term for term in terms_in(loads) if term.is_load and term.sense > 0]
        if others and all(term.sense > 0 for term in terms_in(relief)):
            self._say(apart(relief, "What is subtracted", "the rest"))

    def typed_as(self, of: str, sort: Sort) -> None:
        self._say(as_type(sort, of, None, self.tables))

    def _on_call(
        self, call: ProvisionCall, inputs: Mapping[str, Step], used: Container[str]
    ) -> None:
        sorts = {name: flat(self.sorts.get(step.key, ())) for name, step in inputs.items()}
        terms = {name: terms_in(sort) for name, sort in sorts.items() if sort}
        demands = [sorts[name] for name in terms if any(term.is_load for term in terms[name])]
        strengths = {term.force: name for name in terms for term in terms[name]}
        for name, step in inputs.items():
            if (tags := call.provision.members[name].tags) is UNTAGGED:
                continue
            self.key = Key(name, call.key)
            if (tags.at_most or tags.must_be) and step.key in used:
                self._say(on_setting(step, demands, self.tables))
            level = tags.levels.get(step.value) if tags.levels and step.key in used else None
            for load in sorts if level else ():
                if level and call.provision.members[load].tags.force is Force.LOAD:
                    self._say(as_taken(sorts[load], level, f"{name} = {step.shown()}", self.tables))
            if tags.relieves and sorts.get(tags.relieves):
                if not self._has_both_ends(call, name):
                    self._say(apart(sorts[name], name, tags.relieves))
                if tags.with_weight and tags.with_weight not in call.statement.arguments:
                    self._say(weight_in_full(sorts[name], tags.with_weight))
            allowable = strengths.get(Force.ALLOWABLE)
            if tags.force is Force.AVAILABLE and strengths.get(Force.DESIGN) == name and allowable:
                cause = f"{name} is a design strength, but {allowable} is an allowable one."
                self._say([f"{cause} Give both by one method."])

    def _has_both_ends(self, call: ProvisionCall, name: str) -> bool:
        """Whether its provision is called both with the greatest and with the least."""
        alike = (own.get(name) for c, own in self.inputs.items() if c.provision is call.provision)
        senses = {t.sense for step in alike if step for t in terms_in(self.sorts.get(step.key, ()))}
        return {1, -1} <= senses

    def _on_shares_left_out(self) -> None:
        by_target: dict[Hashable, list[Term]] = {}
        for use in self.uses:
            by_target.setdefault(use.target, []).extend(use.terms)
        for use in self.uses:
            for term in (term for term in use.terms if term.beside):
                same = [t for t in by_target[use.target] if term.subject in (t.subject, *t.sources)]
                taken = {each.share for each in same}
                # One that is added to it may outweigh a share, or turn the sum the other way.
                near = same if use.whole else use.terms
                together = [dict(each.beside) for each in near if each.subject == term.subject]
                missing = [
                    name
                    for name, _ in term.beside
                    if name not in taken
                    and all(name in each and (each[name] or use.whole) for each in together)
                ]
                if missing and "" not in taken:
                    self.key = use.key
                    cause = f"{term.origin} is one share of a load, without its {listed(missing)}"
                    self._say(
                        [f"{cause}. Hand on the whole load, and combine it with statics.combine."]
                    )


def _is_a_load(step: Step) -> bool:
    """A modulus has the dimension of a pressure, which no analysis takes as a load."""
    return (
        is_force(step.kind)
        and powers_of(step.kind.dimension).get("[length]", 0) > -2
        and step.value != 0
    )
