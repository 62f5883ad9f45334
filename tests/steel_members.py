"""Calls of the steel members, each a sound one with some arguments changed."""

from calcbook.engine.library.finding import Library
from helpers import solved

LIBRARY = Library()


def calls(member, /, **sound):
    """An argument of None is left out. The member's mark is X."""

    def call(before="", after="", front="codes: ibc-2021\n", **changes):
        given = ", ".join(f"{k} = {v}" for k, v in (sound | changes).items() if v is not None)
        text = f"{before}\nX = design.{member}({given}){after}"
        return solved(text, front=front, library=LIBRARY)

    return call


def ratio(solution, *words):
    """The greatest of the checks that have all these words in their names."""
    named = (c for c in solution.checks if all(w in c.full_label.lower() for w in words))
    return max(check.ratio for check in named)


def warned(solution):
    return " ".join(note.text for note in solution.warnings)


def rows(values, unit):
    return "[" + ", ".join(f"{each} {unit}" for each in values) + "]"
