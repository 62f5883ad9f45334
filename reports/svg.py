"""Draw an SVG picture, and say what of it could not be drawn."""

import re
import tempfile
import textwrap
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal
from xml.etree import ElementTree

from ..engine.errors import Place, Refusal, listed
from .document import Asset
from .formulas.typst_math import typst_string

if TYPE_CHECKING:
    import typst

DPI = 300.0
_LONGEST_QUOTATION = 600


@cache
def wheel_fonts() -> "typst.Fonts":
    """Looking for the computer's fonts is slow, and our own pictures and words need none."""
    import typst

    return typst.Fonts(include_system_fonts=False)


def _drawn(suffix: Literal["png", "pdf"], picture: str, root: Path, fonts: Any) -> bytes:
    import typst

    source = f"""#set document(date: none)
#set page(width: auto, height: auto, margin: 0pt, fill: none)
#let picture = {picture}
#context {{ let size = measure(image(picture)); let most = calc.max(size.width, size.height)
image(picture, width: size.width * calc.min(1, 600pt / most)) }}"""
    # Its types ask that the source and the root be of one kind.
    drawn = typst.compile(  # type: ignore[type-var]
        source.encode(), root=str(root), font_paths=fonts, format=suffix, ppi=DPI, pdf_tags=False
    )
    assert isinstance(drawn, bytes)
    return drawn


def svg_as(suffix: Literal["png", "pdf"], data: bytes, path: Path, place: Place) -> bytes:
    """Set here, where no other file is in reach, so that its links can bring nothing in."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "a.svg").write_bytes(data)
        try:
            return _drawn(suffix, '"/a.svg"', Path(folder), [])
        except RuntimeError as error:
            cause = re.sub(r"\s+", " ", str(error)).replace(folder, "")
            raise Refusal(f"{path} cannot be drawn: {cause}", "Save it as PNG.", place) from None


def without_svg(asset: Asset, suffix: Literal["png", "pdf"] = "png") -> Asset:
    """For a format that cannot hold one of our own SVG pictures, which link to nothing."""
    if asset.suffix != "svg":
        return asset
    picture = f"bytes({typst_string(asset.data.decode())})"
    data = _drawn(suffix, picture, Path(__file__).parent, wheel_fonts())
    return Asset(data, suffix, asset.width, asset.height)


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
