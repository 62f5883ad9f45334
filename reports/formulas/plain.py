"""Boxes as plain text, in the sheet language: what is printed can be pasted back."""

from .boxes import (
    Box,
    Fenced,
    Figure,
    Fraction,
    Grid,
    Mark,
    Operator,
    Root,
    Row,
    Script,
    Symbol,
    Typed,
    Word,
)

_OPERATORS = {
    "neg": "-",
    ",": ", ",
    "gap": "  ",
    "space": " ",
    "not": "not ",
    "==": " = ",
    "text": "",
}


def plain(box: Box) -> str:
    # Most boxes are of these three, and a match is slow.
    if type(box) is Operator:
        return _OPERATORS.get(box.sign, f" {box.sign} ")
    if type(box) is Symbol:
        return box.name
    if type(box) is Figure:
        unit = f"[{box.unit}]" if box.unit.startswith("1") else box.unit
        return f"{box.digits} {unit}".strip()
    match box:
        case Word():
            return box.text
        case Typed():
            return plain(box.typed)
        case Row():
            return _row(box.items)
        case Fraction():
            top = f"({plain(box.top)})" if _is_sum(box.top) else plain(box.top)
            return f"{top} / {_tight(box.bottom)}"
        case Script():
            below = "" if box.below is None else f"_{_tight(box.below)}"
            return plain(box.base) + below + ("" if box.above is None else f"^{_tight(box.above)}")
        case Root():
            return f"sqrt({plain(box.inner)})"
        case Fenced():
            opening, closing = list("()" if box.function else box.marks)
            return f"{box.function}{opening}{plain(box.inner)}{closing}"
        case Grid():
            rows = [[plain(cell) for cell in row] for row in box.rows]
            widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
            return "\n".join(" | ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
    assert isinstance(box, Mark)
    return box.glyph


def _row(items: list[Box]) -> str:
    text, divides = "", False
    for item in items:
        text += _tight(item) if divides else plain(item)
        divides = type(item) is Operator and item.sign == "/"
    return text


def _is_sum(box: Box) -> bool:
    signs = (item.sign for item in getattr(box, "items", ()) if isinstance(item, Operator))
    return any(sign in ("+", "-") for sign in signs)


def _tight(box: Box) -> str:
    """As one operand."""
    loose = type(box) in (Row, Fraction) or (
        isinstance(box, Figure) and not box.digits.replace(".", "").isdigit()
    )
    return f"({plain(box)})" if loose or (isinstance(box, Figure) and box.unit) else plain(box)
