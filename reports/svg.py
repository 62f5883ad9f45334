"""Draw an SVG picture, and say what of it could not be drawn."""

import re
import tempfile
import textwrap
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Literal
from xml.etree import ElementTree

from ..engine.errors import Place, Refusal, listed
from .document import Asset

if TYPE_CHECKING:
    import typst

DPI = 300.0
_LONGEST_QUOTATION = 600


@cache
def wheel_fonts() -> "typst.Fonts":
    """Looking for the computer's fonts is slow, and our own pictures and words need none."""
    import typst

    return typst.Fonts(include_system_fonts=False)


def svg_as(
    suffix: Literal["png", "pdf"], data: bytes, path: Path, place: Place, is_ours: bool = False
) -> bytes:
    """Set here, where no other file is in reach, so that its links can bring nothing in."""
    import typst

    source = """#set document(date: none)
#set page(width: auto, height: auto, margin: 0pt, fill: none)
#context { let size = measure(image("a.svg")); let most = calc.max(size.width, size.height)
image("a.svg", width: size.width * calc.min(1, 600pt / most)) }"""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "a.svg").write_bytes(data)
        Path(folder, "a.typ").write_text(source, encoding="utf-8")
        try:
            drawn = typst.compile(
                str(Path(folder, "a.typ")),
                format=suffix,
                ppi=DPI,
                pdf_tags=False,
                font_paths=wheel_fonts() if is_ours else [],
            )
        except RuntimeError as error:
            cause = re.sub(r"\s+", " ", str(error)).replace(folder, "")
            raise Refusal(f"{path} cannot be drawn: {cause}", "Save it as PNG.", place) from None
    assert isinstance(drawn, bytes)
    return drawn


def without_svg(asset: Asset, suffix: Literal["png", "pdf"] = "png") -> Asset:
    """For a format that cannot hold one of our own SVG pictures."""
    if asset.suffix != "svg":
        return asset
    return Asset(
        svg_as(suffix, asset.data, Path("a sketch"), Place(), is_ours=True),
        suffix,
        asset.width,
        asset.height,
    )


def svg_losses(data: bytes) -> Iterator[str]:
    try:
        root = ElementTree.fromstring(data)
    except (ElementTree.ParseError, LookupError, ValueError):
        yield "some of its labels may not be drawn. Save it as PNG"
        return
    labels = [label for parent in root.iter() for label in _lost_labels(parent)]
    if labels:
        quoted = listed(f'"{label}"' for label in dict.fromkeys(labels))
        quoted = textwrap.shorten(quoted, _LONGEST_QUOTATION, placeholder=" …")
        yield f"text that is HTML or flowed is not drawn in full: {quoted}. Save it as PNG"


def _lost_labels(parent: ElementTree.Element) -> Iterator[str]:
    """A switch may offer plain text or a picture instead, though draw.io cuts its text short."""
    instead = [e for e in parent if _tag(parent) == "switch" and _tag(e) != "foreignObject"]
    if any(_tag(element) == "image" for element in instead):
        return
    drawn = "".join(map(_words, instead)).replace(" ", "")
    for element in parent:
        label = _words(element) if _tag(element) in ("foreignObject", "flowRoot") else ""
        if label.replace(" ", "") not in drawn:
            yield label


def _tag(element: ElementTree.Element) -> str:
    return element.tag.rpartition("}")[2]


def _words(element: ElementTree.Element) -> str:
    return " ".join(" ".join(element.itertext()).split())
