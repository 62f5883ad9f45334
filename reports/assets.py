"""Pictures and PDFs that a sheet brings in, checked and put in forms that every engine takes."""

import io
import tempfile
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from ..engine import limits
from ..engine.errors import Place, Refusal
from ..engine.files import read_bytes
from .document import Asset, Attachment

if TYPE_CHECKING:
    from PIL.Image import Image

_TIFF_BITS, _TIFF_POLARITY = 258, 262
_PAGE_DPI = 200.0


def read_picture(path: Path, place: Place) -> Asset:
    data = _read(path, place)
    if path.suffix.lower() == ".svg":
        from .svg import DPI, svg_as, svg_losses

        asset = _picture_of(svg_as("png", data, path, place), path, place, DPI)
        asset.warnings = [f"{path.name}: {loss}." for loss in svg_losses(data)]
    else:
        asset = _picture_of(data, path, place)
    _announce(asset)
    return asset


def _picture_of(data: bytes, path: Path, place: Place, dpi: float = 96) -> Asset:
    from PIL import Image, ImageOps

    try:
        with Image.open(
            io.BytesIO(data), formats=("PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP")
        ) as image:
            photo = image.format in ("JPEG", "MPO")
            # A photo's further frames are previews and depth maps.
            pages = 1 if photo else getattr(image, "n_frames", 1)
            # A phone's photo is often stored on its side, with a mark that TeX ignores.
            upright = ImageOps.exif_transpose(image)
            if image.mode.startswith(("I", "F")):
                upright = _eight_bit(upright, getattr(image, "tag_v2", {}))
            upright = upright.convert("RGB" if photo else "RGBA")
    except (OSError, ValueError, SyntaxError, TypeError, EOFError, Image.DecompressionBombError):
        mend = "Save it as PNG, JPEG or SVG."
        raise Refusal(f"{path} is not a picture that can be read", mend, place) from None
    width, height = (size * 72 / dpi for size in upright.size)
    upright.thumbnail((3000, 3000))
    saved = io.BytesIO()
    upright.save(saved, "JPEG" if photo else "PNG", quality=90)
    asset = Asset(saved.getvalue(), "jpg" if photo else "png", width, height)
    if pages > 1:
        mend = "Save each as a picture, or append them as a PDF."
        asset.warnings = [f"{path.name}: only the first of its {pages} pages is printed. {mend}"]
    return asset


def _eight_bit(image: "Image", tiff_tags: dict[int, tuple[int, ...] | int]) -> "Image":
    """Pillow's own conversion of deep greys clips them at 255, which leaves a white page."""
    import numpy as np
    from PIL import Image

    levels = np.nan_to_num(np.asarray(image, dtype=np.float64), posinf=0, neginf=0)
    if image.mode.startswith("I;16"):
        black, white = 0.0, 4095.0 if tiff_tags.get(_TIFF_BITS) == (12,) else 65535.0
    else:
        # Floats and 32-bit numbers have no agreed white.
        black, white = min(0.0, levels.min()), levels.max()
    greys = (levels - black) * 255 / ((white - black) or 1)
    if tiff_tags.get(_TIFF_POLARITY) == 0:
        greys = 255 - greys
    greys[levels == image.info.get("transparency")] = 255
    return Image.fromarray(greys.round().astype(np.uint8))


def read_attachment(path: Path, place: Place) -> Attachment:
    from .appending import flattened

    attachment = flattened(_read(path, place), path.name, place)
    _announce(attachment.asset)
    return attachment


def page_pictures(attachment: Attachment, width: float, height: float) -> Iterator[Asset]:
    """Each page of a PDF as a picture that fits within so many points."""
    import typst
    from PIL import Image

    source = f"""#set page(width: auto, height: auto, margin: 0pt)
#for n in range(1, {attachment.pages + 1}) {{ page(context {{
  let size = measure(image("a.pdf", page: n))
  let wide = calc.min({width}pt, {height}pt * (size.width / size.height))
  image("a.pdf", page: n, width: wide)
}}) }}"""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "a.pdf").write_bytes(attachment.asset.data)
        Path(folder, "a.typ").write_text(source, encoding="utf-8")
        try:
            pages = typst.compile(
                str(Path(folder, "a.typ")), format="png", ppi=_PAGE_DPI, ignore_system_fonts=True
            )
        except RuntimeError as error:
            cause = f"{attachment.title} cannot be drawn: {' '.join(str(error).split())}"
            raise Refusal(cause, "Print it to a new PDF.") from None
    for page in pages if isinstance(pages, list) else [pages]:
        assert isinstance(page, bytes)
        with Image.open(io.BytesIO(page)) as image:
            wide, high = (size * 72 / _PAGE_DPI for size in image.size)
        yield Asset(page, "png", wide, high)


def _announce(asset: Asset) -> None:
    for text in asset.warnings:
        warnings.warn(text, stacklevel=1)


def _read(path: Path, place: Place) -> bytes:
    try:
        return read_bytes(path, limits.ATTACHMENT_BYTES)
    except Refusal as refusal:
        raise Refusal(f"{path}: {refusal.cause}", refusal.mend, place) from None
