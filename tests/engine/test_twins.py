"""A step, or its figures in a book, is taken from another call only where that changes nothing."""

import pytest

import calcbook
from calcbook.engine.explaining.working import Working
from calcbook.engine.solving import node_values
from calcbook.engine.solving.twins import Twins
from helpers import EXAMPLES, ROOT, solved, value

WIND = '{} = code.velocity_pressure(V = {} mph, exposure = "{}", z = 30 ft, K_d = 0.85)\n'


@pytest.fixture
def worked(monkeypatch):
    """The keys of the provisions' steps that are really worked."""
    keys, work = [], node_values._of_provision
    monkeypatch.setattr(node_values, "_of_provision", lambda f: keys.append(f.node.key) or work(f))
    return keys


def test_only_the_steps_that_read_another_value_are_worked_again(worked):
    calls = [("a", 100, "C"), ("b", 120, "C"), ("c", 100, "D")]
    calc = "".join(WIND.format(*call) for call in calls) + "y = a.q_z + b.q_z + c.q_z"
    job = solved(calc, "asce7-16")
    assert {"a.K_z", "b.q_z", "c.K_z"} <= {*worked} and "b.K_z" not in worked
    assert job.values["b.K_z"].operands["z"] == "b.z"
    assert value(job, "b.q_z", "psf") / value(job, "a.q_z", "psf") == pytest.approx(1.44)
    # Table 26.10-1 has 0.98 and 1.16 at 30 ft.
    assert value(job, "b.K_z") == pytest.approx(0.98, abs=0.005)
    assert value(job, "c.K_z") == pytest.approx(1.16, abs=0.005)


@pytest.mark.parametrize(
    "sheet",
    [
        *(EXAMPLES / name for name in ("house.md", "canopy.md", "sculpture.md")),
        ROOT / "app/starters/anchorage.md",
    ],
    ids=lambda sheet: sheet.stem,
)
def test_a_job_is_the_same_with_every_step_worked(sheet, monkeypatch):
    def all_of():
        job = calcbook.load(sheet).solve()
        return job.to_dict(), str(job)

    shared = all_of()
    monkeypatch.setattr(Twins, "result_of", lambda _, frame, work: work(frame))
    monkeypatch.setattr(Working, "reading", None)
    assert all_of() == shared
