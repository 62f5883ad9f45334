"""A solved beam, as the book needs it, and the notes on it."""

from collections.abc import Container, Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from ..beams.model import STIFFNESS, Model
from ..beams.results import place_unit, shown_in
from ..beams.statics import Load
from ..errors import Refusal, listed
from ..formulas.arithmetic import FLOATS
from ..linking.nodes import BeamCall
from ..note import REMARK, WARNING, Note
from ..solving.outcomes import Result
from ..units.figures import with_unit
from ..units.registry import Unit
from .step import Step
from .step_maker import StepMaker

if TYPE_CHECKING:
    from ..beams.envelope import Envelope

_MEASURE_OF_LOAD = {"spread": "w", "point": "V", "couple": "M"}


@dataclass(frozen=True, eq=False)
class SolvedBeam:
    """`rigidity` is EI, if both are given."""

    model: Model
    arguments: dict[str, Step]
    envelope: "Envelope"
    rigidity: float | None
    system: str

    def unit(self, measure: str) -> Unit:
        if measure == "x":
            return place_unit(self.arguments["length"].unit, self.system)
        near = (self.arguments[name].unit for name in self.model.needs(""))
        return shown_in(measure, self.system, near)

    def real(self, value: Any, measure: str) -> Any:
        """The envelope has a deflection times EI."""
        return value / self.rigidity if measure == "Delta" and self.rigidity else value

    def shown(self, value: float, measure: str) -> str:
        return with_unit(self.real(value, measure), self.unit(measure))

    def from_to(self, first: float, last: float, measure: str) -> str:
        ends = (self.shown(x, measure) for x in dict.fromkeys((first, last)))
        return " to ".join(ends).replace("-", "−").replace("*", "·")

    def size_of(self, load: Load) -> str:
        return self.from_to(load.first, load.last, _MEASURE_OF_LOAD[load.form])

    def rows_used(self, at: Step) -> list[Step]:
        """The steps of the edition that gave its factors, as if each stood where `at` does."""
        factors = self.model.factors({name: step.value for name, step in self.arguments.items()})
        return [
            replace(
                at,
                role="equation",
                edition=self.model.edition,
                member=member,
                branch=branch,
                clause=branch.clause or member.first_clause,
                description=member.title.removesuffix(", greatest"),
            )
            for member, branch in (factors.cited.values() if factors else ())
        ]


@dataclass(frozen=True, eq=False)
class BeamRun:
    """`steps` are the arguments and results that the sheet uses.

    There is no `beam` where a case uses one load's results, and the other loads are refused in it.
    """

    label: str
    title: str
    steps: list[Step]
    beam: SolvedBeam | None
    depth: str


def solved_beam(maker: StepMaker, call: BeamCall) -> SolvedBeam | None:
    nodes, model = maker.solver.graph.arguments(call), call.callee.model
    arguments = {n.name: maker.step(n) for n in nodes if isinstance(maker.solver.solve(n), Result)}
    values = {name: step.value for name, step in arguments.items()}
    if not all(name in values for name in model.needs("")):
        return None
    try:
        envelope = model.envelope("", values, maker.system)
        rigidity = model.rigidity(values) if all(name in values for name in STIFFNESS) else None
    except Refusal:
        return None
    return SolvedBeam(model, arguments, envelope, rigidity, maker.system)


def _one_sign_only(beam: SolvedBeam, label: str, checked: Container[str]) -> Iterator[Note]:
    """A cantilever's M_max is zero, and would pass any check."""
    for name in ("M", "V", "Delta"):
        if f"{name}_max" in checked and name not in checked and f"{name}_min" not in checked:
            greatest, least = (beam.envelope.peak(name, sense).value for sense in (1, -1))
            if -least > greatest and not FLOATS.close(-least, greatest):
                size = beam.shown(least, name)
                text = f"{name}_max is checked, but {name}_min is larger, at {size}."
                yield Note(label, f"{text} Check {name}, which is the greater size.", WARNING)


def notes_on_beam(maker: StepMaker, call: BeamCall, checked: Container[str]) -> Iterator[Note]:
    """`checked` are the names of its results that feed a check."""
    if (beam := solved_beam(maker, call)) is None:
        return
    yield from _one_sign_only(beam, call.label, checked)
    envelope, values = beam.envelope, {name: step.value for name, step in beam.arguments.items()}
    factors = beam.model.factors(values)
    yield from (replace(note, name=call.label) for note in (factors.notes if factors else ()))
    peaks = enumerate(envelope.reaction_peaks(-1), 1)
    if lifts := {str(number): peak for number, peak in peaks if peak.value < 0}:
        number, worst = min(lifts.items(), key=lambda pair: pair[1].value)
        text = f"Uplift of {beam.shown(-worst.value, 'V')} at support {number}"
        text += f" ({envelope.cause(worst)})" if factors else ""
        if others := [other for other in lifts if other != number]:
            text += f", and no more at support{'s' * bool(others[1:])} {listed(others)}"
        held = values.get("held_down")
        mend = "The beam is to be held down."
        if not held:
            mend = "The results hold only if the beam is tied down. If it is, add held_down = true."
        yield Note(call.label, f"{text}. {mend}", REMARK if held else WARNING)
