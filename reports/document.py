"""The one document model, which every writer sets. All its strings are plain text."""

import hashlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from ..engine.once import cached_property
from .formulas.boxes import Box
from .formulas.breaking import width
from .formulas.plain import plain

# The anchor of the contents' heading and table.
CONTENTS = "contents"


@dataclass
class Math:
    """Fitting a table asks for its `text` and its width in `ems` many times."""

    box: Box

    @cached_property
    def text(self) -> str:
        return plain(self.box)

    @cached_property
    def ems(self) -> float:
        return width(self.box)


@dataclass(slots=True)
class Styled:
    """`style` is strong, emphasis, code or muted."""

    style: str
    content: "Inlines"


@dataclass(slots=True)
class Link:
    anchor: str
    content: "Inlines"


@dataclass(slots=True)
class Pages:
    """The pages that these anchors are on."""

    anchors: Sequence[str]
    # Words around them, for the formats that have pages.
    before: str = ""
    after: str = ""


@dataclass(slots=True)
class Badge:
    ok: bool


@dataclass(slots=True)
class LineBreak:
    pass


Inline = str | Math | Styled | Link | Pages | Badge | LineBreak
Inlines = Sequence[Inline]


@dataclass
class Asset:
    """A picture (png, jpg, svg) or a PDF. `width` and `height` are in points.

    `warnings` say what of the user's file is missing from it.
    """

    data: bytes
    suffix: str
    width: float = 0
    height: float = 0
    warnings: Sequence[str] = ()

    @property
    def is_appended(self) -> bool:
        """A PDF that is a picture has a size."""
        return self.suffix == "pdf" and not self.width

    @property
    def callouts(self) -> list["Callout"]:
        return [Callout("warn", "Warning", [text]) for text in self.warnings]

    @cached_property
    def name(self) -> str:
        return f"{hashlib.sha256(self.data).hexdigest()[:16]}.{self.suffix}"


@dataclass(slots=True)
class Heading:
    """`title` is the heading as plain text, for bookmarks."""

    level: int
    content: Inlines
    title: str
    anchor: str
    new_page: bool = False


@dataclass(slots=True)
class Paragraph:
    """One that `leads` in is small, and stays on the page of what follows."""

    content: Inlines
    leads: bool = False


@dataclass(slots=True)
class Subhead:
    """The line that opens a provision or a case, with its source at the right."""

    content: Inlines
    source: str = ""


@dataclass(slots=True)
class Callout:
    """`tone` is note, warn or fail."""

    tone: str
    label: str
    content: Inlines


@dataclass(slots=True)
class Item:
    """A list item, or with no marker a quotation."""

    marker: str
    blocks: Sequence["Block"]


@dataclass(slots=True)
class Listing:
    text: str


@dataclass(slots=True)
class Display:
    """A formula on lines of its own."""

    lines: Sequence[Box]


@dataclass(slots=True)
class Column:
    """`share` is relative to the other columns; `align` is left, center or right."""

    heading: Inlines
    share: float
    align: str = "left"
    paged: bool = False


@dataclass(slots=True)
class TableRow:
    """`tone` is empty, strong, muted or fail."""

    cells: Sequence[Inlines]
    tone: str = ""
    anchor: str = ""


@dataclass(slots=True)
class Table:
    """A column that is `paged` holds page numbers, and is left out where there are no pages."""

    columns: Sequence[Column]
    rows: Sequence[TableRow]
    anchor: str = ""
    # As it is fitted to the page, which both typesetters ask for.
    fitted: "list[Table] | None" = field(default=None, init=False, compare=False)

    @property
    def headed(self) -> bool:
        return any(column.heading for column in self.columns)


@dataclass(slots=True)
class Picture:
    asset: Asset
    caption: str = ""


@dataclass(slots=True)
class Comment:
    """Words that an appended PDF holds but its page does not show, as in a sticky note."""

    page: int
    author: str
    text: str


@dataclass(slots=True)
class Attachment:
    asset: Asset
    pages: int
    title: str
    comments: Sequence[Comment] = ()


@dataclass(slots=True)
class Line:
    """`lead`, `sign`, `box`, aligned on the sign. `role` is formula, result or remark.

    If there is room, one that `runs_on` shares the line before it, and an `aside` the last.
    """

    lead: Box | None
    sign: str
    box: Box
    role: str = "formula"
    runs_on: bool = False
    aside: bool = False


@dataclass(slots=True)
class Calculation:
    """One step or check. `tag` stands at the right of its last line, as does a verdict."""

    anchor: str
    description: str
    citation: str
    lines: Sequence[Line]
    tag: str = ""
    verdict: bool | None = None
    key: str = ""
    notes: Sequence[Inlines] = ()


@dataclass(slots=True)
class PageBreak:
    pass


Block = (
    Heading | Paragraph | Subhead | Callout | Item | Listing | Display | Table | Picture
    | Attachment | Calculation | PageBreak
)  # fmt: skip


@dataclass
class Meaning:
    """What a page says of a symbol. `typed` marks an input to try out.

    One with no line in the book has no `anchor`. An item or a share has that of its `whole`.
    """

    description: str
    value: str
    uses: Sequence[str]
    anchor: str
    file: str
    line: int
    typed: str = ""
    formula: str = ""
    clause: str = ""
    whole: str = ""
    is_check: bool = False


@dataclass
class Cover:
    verdict: str
    ok: bool
    editions: Sequence[str]
    warnings: Sequence[str] = ()


@dataclass
class Document:
    """`fields` holds the title block: title, firm, job, by, checked, date and the like."""

    fields: Mapping[str, str]
    blocks: list[Block]
    footer: str = ""
    paper: str = "letter"
    logo: Asset | None = None
    cover: Cover | None = None
    # Of all that went into it. The footer has its start.
    digest: str = ""
    # Of every step if asked with True, and else of those that have a line.
    meanings: Callable[[bool], Mapping[str, Meaning]] = lambda _: {}
