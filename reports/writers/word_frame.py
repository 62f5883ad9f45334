"""The title block and the cover, in Word."""

from ..document import Asset, Document
from ..wording import with_symbols
from .templates import title_values
from .word_file import WordFile
from .word_styles import ALARM, CELL_PADDING, FILLS
from .word_text import MUTED, STRONG, TextSetter
from .word_xml import BREAK, SIDES, Cell, Cells, Layout, Look, field, lines, paragraph, run, table

# Word joins two tables that have nothing between them.
GAP = paragraph("", Layout("Gap"))
_SHARES = (0.24, 0.44, 0.15, 0.17)
_ON_THE_COVER = ("project", "client", "job", "firm", "by", "checked", "date", "revision")
_STAMP, _LABELS = 196.0, 78.0
# Word cuts off a row that is taller than a page and may not split.
_LONGEST_KEPT_WHOLE = 3000


def framed(content: str, tone: str, indent: float, room: float) -> str:
    """A warning or a failure, in a box."""
    frame = lines(SIDES, 2, ALARM) if tone == "fail" else lines(SIDES, 1, "A86400")
    cell = Cell(
        paragraph(content, Layout("BodyText" if tone == "fail" else "Warning")), FILLS[tone]
    )
    return table([room], [Cells([cell], whole=len(content) < _LONGEST_KEPT_WHOLE)], frame, indent)


def _fitted(logo: Asset, width: float, height: float) -> float:
    return min(width, height * logo.width / logo.height)


def title_block(document: Document, file: WordFile) -> str:
    short, widths = title_values(document, str)["short"], [s * file.width for s in _SHARES]
    firm = [run(short["firm"], STRONG)] if short["firm"] or not document.logo else []
    if logo := document.logo:
        width = _fitted(logo, widths[0] - 2 * CELL_PADDING, 24 if firm else 34)
        firm.insert(0, file.picture(logo, width, "Logo", in_header=True))
    corner = "".join(paragraph(part, Layout("Header", align="center")) for part in firm)
    pages = run("Page ") + field("PAGE") + run(" of ") + field("NUMPAGES")
    top = [
        Cell(corner, align="center", merge="restart"),
        _labelled("Title", run(short["title"], STRONG)),
        *(_labelled(key.title(), run(short[key])) for key in ("by", "date")),
    ]
    bottom = [
        Cell(paragraph("", Layout("Header")), merge="continue"),
        *(_labelled(key.title(), run(short[key])) for key in ("job", "checked")),
        _labelled("Sheet", pages),
    ]
    rows = [Cells(cells, height=20) for cells in (top, bottom)]
    return table(widths, rows, lines([*SIDES, "insideH", "insideV"], 0.5)) + GAP


def _labelled(label: str, content: str) -> Cell:
    return Cell(paragraph(run(label), Layout("FieldLabel")) + paragraph(content, Layout("Header")))


def cover_page(document: Document, file: WordFile, text: TextSetter) -> str:
    cover, fields, parts = document.cover, document.fields, []
    if cover is None:
        return ""
    if logo := document.logo:
        picture = file.picture(logo, _fitted(logo, 200, 70), "Logo")
        parts.append(paragraph(picture, Layout("Picture", align="left")))
    parts.append(paragraph(run("Structural calculations"), Layout("Subtitle")))
    parts.append(paragraph(run(fields.get("title", "")), Layout("Title")))
    facts = [(key.title(), fields[key]) for key in _ON_THE_COVER if fields.get(key)]
    facts += [("" if index else "Codes", name) for index, name in enumerate(cover.editions)]
    rows = [
        Cells([Cell(paragraph(part, Layout("BodyText"))) for part in (run(key, MUTED), run(fact))])
        for key, fact in facts
    ]
    parts += [table([_LABELS, file.width - _LABELS], rows, ""), GAP] if rows else []
    if cover.ok:
        parts.append(paragraph(run(f"{cover.verdict}.", Look(size=12)), Layout("BodyText")))
    else:
        words = run(cover.verdict, Look(bold=True, size=12)) + run("\u2003See the summary.")
        parts += [framed(words, "fail", 0, file.width), GAP]
    if cover.warnings:
        words = BREAK.join(
            [run("Warnings", STRONG), *map(text.of, map(with_symbols, cover.warnings))]
        )
        parts.append(framed(words, "warn", 0, file.width))
    label = paragraph(run("Engineer's stamp and signature", MUTED), Layout("Picture"))
    stamp = Cells([Cell(label, align="bottom")], height=_STAMP)
    parts.append(paragraph("", Layout("Gap", space=(0, 12))))
    return "".join([*parts, table([_STAMP], [stamp], lines(SIDES, 0.5), file.width - _STAMP), GAP])
