"""What the symbols of a beam's page stand for, so that a reader can follow them."""

from collections.abc import Iterator, Mapping

from ....engine.beams.solved import SolvedBeam
from ....engine.beams.working import BeamWorking
from ....engine.explaining.book_order import AnalysisRun
from ....engine.units.figures import digits
from ..register import Aside, Register
from .tables import PEAKS

FAMILIAR = {
    "R": "Reaction at each support",
    "M": "Greatest moment",
    "Delta": "Greatest deflection",
}
_CURVES = {"M(x)": "Moment", "Delta(x)": "Deflection", "theta(x)": "Slope"}
_UNKNOWNS = {"R": "Reaction at support", "M": "Couple at support"}
_CONSTANTS = {"C_0": ("deflection", 3), "C_1": ("slope", 2)}

Keys = Mapping[str, str]


def _analysed(run: AnalysisRun, beam: SolvedBeam, stiff: bool = False) -> list[str]:
    return [run.given[n].key for n in beam.model.needs("", stiff) if n in run.given]


def heading_keys(run: AnalysisRun, beam: SolvedBeam, body: Register) -> Keys:
    """A column stands for the result that the sheet takes, or else for its own peak."""
    taken, keys = {step.name: step.key for step in run.steps}, dict[str, str]()
    for name in (*PEAKS, "R_max", "R_min"):
        outcome = beam.results.get(name)
        if key := taken.get(f"{name}_by_combination") or taken.get(name):
            keys[name] = key
        elif outcome and outcome.find and (beam.rigidity or not outcome.stiff):
            found = outcome.find(beam.envelope)
            sizes = (beam.shown(x, outcome.measure) for x in (found if outcome.rows else [found]))
            aside = Aside(outcome.title, ", ".join(sizes), _analysed(run, beam, outcome.stiff))
            keys[name] = body.set_aside(run, name, aside)
    return keys


def working_keys(run: AnalysisRun, working: BeamWorking, body: Register) -> Keys:
    """The working is of one loading, so its R_1 is not the R_1 that the sheet may take."""
    beam = working.solved
    names = zip("LEI", ("length", *beam.model.stiffness), strict=False)
    keys: dict[str, str] = {n: run.given[name].key for n, name in names if name in run.given}
    for name, aside in _of_working(working, _analysed(run, beam), keys):
        keys[name] = body.set_aside(run, f"working.{name}", aside)
    return keys


def _of_working(working: BeamWorking, inputs: list[str], keys: Keys) -> Iterator[tuple[str, Aside]]:
    """Each is among the `keys` by the time of the next."""
    beam, force, length = working.solved, working.force.text, working.length.text
    under = f", under {beam.envelope.cause(working.peak)}" if beam.model.table else ""
    familiar = working.familiar()
    span = beam.from_to(0, working.beam.length, "x")
    yield "x", Aside("Distance from the left end", span, [keys["L"]])
    for name, formula, numbers, result in familiar:
        for load in {"w", "P"} & {*numbers} - {*keys}:
            yield load, Aside(f"Load in all{under}", str(numbers[load]), inputs)
        yield name, Aside(FAMILIAR[name] + under, str(result), [keys[n] for n in formula.names])
    for name, value in working.answers.items() if not familiar else ():
        if name in _CONSTANTS:
            what, power = _CONSTANTS[name]
            words, unit = f"EI times the {what} at the left end", f"{force}*{length}^{power}"
        else:
            words = f"{_UNKNOWNS[name[0]]} {name[2:]}"
            unit = force if name[0] == "R" else f"{force}*{length}"
        yield name, Aside(words + under, f"{digits(value, working.figures)} {unit}", inputs)
    for name, words in _CURVES.items():
        found = [keys[n] for n in working.answers if n in keys and (name != "M(x)" or n[0] != "C")]
        stiffness = [keys[n] for n in "EI" if n in keys and name != "M(x)"]
        uses = [*dict.fromkeys([*found, *inputs, *stiffness])]
        yield name, Aside(words + under, "a function of x", uses)
