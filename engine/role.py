"""What a value is to its sheet or its provision."""

from enum import Enum


class Role(Enum):
    """The values are what the JSON calls them. A provision's member is an input, step or check."""

    # That of an Enum is slow, and each member is the only one of its value.
    __hash__ = object.__hash__

    INPUT = "input"
    STEP = "step"
    SOLVED = "solved"
    FUNCTION = "function"
    CHECK = "check"
    EXPECT = "expect"
    MENTION = "mention"
    # Of a call.
    ARGUMENT = "argument"
    DEFAULT = "default"
    MISSING = "missing"
    # A provision's step, as the code has it or as the engineer gave it.
    EQUATION = "equation"
    GIVEN = "given"
    # What an analysis finds.
    RESULT = "result"
    # Of a call for each item: a list of the items' values, and the counts that stand for their
    # steps and for their checks.
    GATHERED = "gathered"
    ITEMS = "items"
    ITEM_CHECKS = "item checks"
