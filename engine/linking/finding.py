"""What each call names: a provision of some edition, a part, a member or an analysis."""

from collections.abc import Callable, Hashable, Mapping
from functools import partial
from pathlib import Path

from ..analyses import ANALYSES, STATICS, analysis_module
from ..editions.declarations import Declaration
from ..editions.model import Edition
from ..errors import Place, Refusal, Suggestion, listed
from ..formulas.names import canonical
from ..keeping import kept, kept_while
from ..library.building_codes import CodesInForce
from ..library.finding import Library
from ..mends import SETTINGS
from ..reading.front_matter import BUILDING_CODE
from ..reading.members import DESIGN, shipped
from ..reading.sheet import ParsedSheet
from ..reading.statements import AnalysisLine, Invoke
from ..spelling import did_you_mean
from ..topics import Code
from .callee import Callee
from .combined_rows import combined_rows
from .formula_callees import PartCallee, ProvisionCallee
from .members import MemberCallee, member_callee
from .nodes import AlreadyReported, Instance, Scope
from .scopes import fill_scopes


class Finder:
    """`editions` are the job's. A part adds its faults to `problems`, and its size to `count`."""

    def __init__(
        self,
        sheet: ParsedSheet,
        editions: Mapping[str, Edition],
        library: Library,
        of_parts: Mapping[Path, Mapping[str, Edition]],
        problems: list[Refusal],
        count: Callable[[int], None],
    ) -> None:
        self.sheet, self.editions, self.library, self.of_parts = sheet, editions, library, of_parts
        self.problems, self._count = problems, count
        self._parts: dict[Hashable, PartCallee] = {}
        # The editions that members take from their callers.
        self.of_members: dict[Edition, None] = {}
        # What an earlier build made serves only where this is the same.
        named = (pair for each in (editions, *of_parts.values()) for pair in each.items())
        self.basis = (sheet.system, *named)

    def edition(self, scope: Scope, alias: str, place: Place) -> Edition:
        if alias in scope.instance.editions:
            return scope.instance.editions[alias]
        aliases = [canonical(name) for name in scope.instance.sheet.front.codes]
        codes = CodesInForce(self.library, scope.instance.editions.values(), self.editions.values())
        if alias in aliases or (BUILDING_CODE in self.sheet.front.codes and not codes.codes):
            raise AlreadyReported
        if edition := codes.brought(alias, place):
            return edition
        aliases += codes.aliases
        mend = f"Name its edition under codes, in {SETTINGS}, like {alias}: EDITION."
        mend += f" The building code brings {listed(codes.aliases)}." if codes.codes else ""
        cause = f"{alias} is not one of the sheet's codes"
        raise Refusal(cause, did_you_mean(alias, aliases, mend), place)

    def callee(self, statement: Invoke, scope: Scope) -> Callee:
        known = scope.instance.callees
        if statement not in known:
            if isinstance(statement, AnalysisLine):
                make = analysis_module(statement.provision, "callee").callee
                make = partial(make, statement, partial(self.edition, scope))
                known[statement] = kept((statement, self.basis), None, make)
            elif statement.alias:
                known[statement] = self._provision(statement, scope)
            else:
                return self._part(statement, scope)
        return known[statement]

    def _part(self, statement: Invoke, scope: Scope) -> PartCallee:
        name, sheet = statement.provision, scope.instance.sheet
        if name not in sheet.parts and (member := name.partition(".")[2]):
            mend = did_you_mean(member, shipped(), f"It has {listed(shipped())}.")
            raise Refusal(f"{DESIGN} has no member {member}", mend, statement.place)
        if name not in sheet.parts:
            mend = f"Name its file under parts, in {SETTINGS}, like {name}: {name}.md."
            if name in shipped() or name in ANALYSES:
                mend = Suggestion(name, f"{STATICS if name in ANALYSES else DESIGN}.{name}")
            cause = f"{name} is not one of the sheet's parts"
            raise Refusal(cause, did_you_mean(name, sheet.front.parts, mend), statement.place)
        part = sheet.parts[name]
        rows = combined_rows(statement, scope, part)
        key = (name, part.path, part.declaration and (statement.outline, sheet.path, rows))
        if key in self._parts:
            return self._parts[key]
        own = self.of_parts.get(part.path, {})
        taken = partial(self._taken, statement, scope, own)

        def make() -> PartCallee:
            callee = member_callee(statement, part, taken, rows) if part.declaration else None
            model = callee.model if callee else Instance(part, own)
            self.problems += fill_scopes(model, self._count)
            return callee or PartCallee(name, model)

        def holds(old: PartCallee) -> bool:
            return isinstance(old, MemberCallee) and old.stands_for(part, taken)

        self._parts[key] = kept_while((key, self.basis), holds, make)
        return self._parts[key]

    def _provision(self, statement: Invoke, scope: Scope) -> ProvisionCallee:
        name, edition = statement.provision, self.edition(scope, statement.alias, statement.place)
        if name not in edition.provisions:
            others = [e.id for e in self.library.of_standard(edition) if name in e.provisions]
            if others:
                cause = f"this library lacks {name} for {edition.name}"
                mend = f"It is found in {listed(others)}. Name one of those under codes."
                raise Refusal(cause, mend, statement.place)
            mend = did_you_mean(name, edition.provisions, f"It has {listed(edition.provisions)}.")
            raise Refusal(f"{edition.name} has no provision {name}", mend, statement.place)
        return ProvisionCallee(edition, edition.provisions[name])

    def _taken(
        self, call: Invoke, scope: Scope, own: Mapping[str, Edition], alias: str, by: Declaration
    ) -> Edition:
        """The edition that a member takes from its caller, unless it names its `own`."""
        if alias in own:
            return own[alias]
        if alias not in by.standards:
            mend = f'Add it to the standards of its declare fence, like {alias} = "NAME".'
            raise Refusal(f"{call.provision} does not say what {alias} is", mend, call.place)
        codes = CodesInForce(self.library, scope.instance.editions.values(), self.editions.values())
        if not (edition := codes.of_standard(by.standards[alias], alias, call.place)):
            if len(self.editions) < len(self.sheet.front.codes):
                raise AlreadyReported
            cause = f"{call.provision} needs an edition of {by.standards[alias]}"
            mend = f"Name a building code or that edition under codes, in {SETTINGS}."
            raise Refusal(cause, mend, call.place, Code.EDITION)
        self.of_members[edition] = None
        return edition
