"""Notation as boxes. Every choice of bracket and sign is made before these reach an emitter."""

from dataclasses import dataclass


@dataclass(slots=True)
class Symbol:
    """A name. `letters` are set in italics, `owner` is the `wind.` of `wind.F`.

    `accent` is bar, dot, ddot or hat.
    """

    name: str
    letters: tuple[str, ...]
    primes: int = 0
    subscript: str = ""
    owner: str = ""
    key: str = ""
    accent: str = ""
    starred: bool = False

    @property
    def marks(self) -> str:
        return "′" * self.primes + "*" * self.starred


@dataclass(slots=True)
class Figure:
    """A number and its unit. `digits` may be `1200`, `2.5e-7`, `1 1/2` or `19'-7 1/2"`."""

    digits: str
    unit: str = ""


@dataclass(slots=True)
class Word:
    """Upright text."""

    text: str


@dataclass(slots=True)
class Operator:
    """`sign` is the language's; `glyph` is printed, and is empty for an implied product."""

    sign: str
    glyph: str


@dataclass(slots=True)
class Row:
    items: list["Box"]


@dataclass(slots=True)
class Typed(Row):
    """A row that plain text has in another form: `typed`, as a sheet would spell it."""

    typed: "Box"


@dataclass(slots=True)
class Toned(Row):
    """A result or a remark, on the line of its formula."""

    role: str


@dataclass(slots=True)
class Fraction:
    top: "Box"
    bottom: "Box"


@dataclass(slots=True)
class Script:
    base: "Box"
    above: "Box | None" = None
    below: "Box | None" = None


@dataclass(slots=True)
class Root:
    inner: "Box"


@dataclass(slots=True)
class Fenced:
    """`marks` are the opening and closing bracket; `function` is the name before them."""

    inner: "Box"
    marks: str = "()"
    function: str = ""

    @property
    def name(self) -> str:
        """What is typeset before the brackets: nothing, where they say it all."""
        return self.function if self.marks == "()" else ""


@dataclass(slots=True)
class Mark:
    """One bracket of a pair that a line break has parted."""

    glyph: str


@dataclass(slots=True)
class Grid:
    """The cells of a table, under a row of headings if `headed`."""

    rows: list[list["Box"]]
    headed: bool


Box = Symbol | Figure | Word | Operator | Row | Fraction | Script | Root | Fenced | Mark | Grid

NEGATIVE = Operator("neg", "−")
COMMA = Operator(",", ",")
GAP = Operator("gap", " ")
SPACE = Operator("space", "␣")
