"""The jinja2 templates that an office may replace, and what the PDF writers share."""

from collections.abc import Callable, Mapping
from functools import lru_cache
from pathlib import Path
from typing import Any

import jinja2

from ...engine.errors import Place, Refusal
from ...engine.files import read_text
from ...engine.reading.front_matter import TEXTS
from ...engine.spelling import did_you_mean
from ..document import Asset, Document, Inlines
from ..wording import with_symbols

BUILT_IN = Path(__file__).parent.parent / "templates"
PAGE_WIDTHS = {"letter": 496.0, "a4": 480.0}
_TALLEST_PICTURE = 480.0
_LONGEST_IN_TITLE_BLOCK = 90


@lru_cache(maxsize=32)
def _compiled(source: str, sandboxed: bool) -> jinja2.Template:
    from jinja2.sandbox import SandboxedEnvironment

    # Braces and % belong to LaTeX, so the marks are << >> and <% %>.
    environment = (SandboxedEnvironment if sandboxed else jinja2.Environment)(
        "<%", "%>", "<<", ">>", "<#", "#>", trim_blocks=True, undefined=jinja2.StrictUndefined
    )
    return environment.from_string(source)


def render(name: str, office: Path | None, **values: Any) -> str:
    """Values must already be escaped for the format."""
    path = office / name if office and (office / name).is_file() else BUILT_IN / name
    try:
        return _compiled(read_text(path), path.parent != BUILT_IN).render(values)
    except (jinja2.TemplateError, TypeError, ValueError, ArithmeticError) as error:
        place = Place(str(path), getattr(error, "lineno", 0))
        raise Refusal(f"the template is faulty: {error}", "", place) from None


def check_folder(office: Path | None) -> None:
    """A misnamed template would be passed over without a word."""
    if office is None:
        return
    known = [path.name for path in BUILT_IN.iterdir()]
    found = [path.name for path in office.glob("*.j2")]
    for name in found:
        if name not in known:
            raise Refusal(
                "this is not one of the templates",
                did_you_mean(name, known),
                Place(str(office / name)),
            )
    if not found:
        raise Refusal(
            "there are no templates here",
            "calcbook new templates FOLDER writes them.",
            Place(str(office)),
        )


def title_values(
    document: Document, escape: Callable[[str], str], worded: Callable[[Inlines], str] | None = None
) -> dict[str, Any]:
    """What every template is given. `short` holds the fields cut to fit the title block."""
    fields: Mapping[str, str] = dict.fromkeys(TEXTS, "") | dict(document.fields)
    most, cover = _LONGEST_IN_TITLE_BLOCK, document.cover
    warnings = cover.warnings if cover else ()
    cut = {
        key: text if len(text) <= most else text[: most - 1] + "…" for key, text in fields.items()
    }
    return {key: escape(text) if text else "" for key, text in fields.items()} | {
        "short": {key: escape(text) for key, text in cut.items()},
        "footer": escape(document.footer),
        "paper": document.paper,
        "verdict": escape(cover.verdict) if cover else "",
        "ok": cover.ok if cover else True,
        "warnings": [worded(with_symbols(text)) if worded else escape(text) for text in warnings],
        "editions": [escape(edition) for edition in cover.editions] if cover else [],
    }


def picture_width(asset: Asset, room: float) -> float:
    return round(min(asset.width, room, _TALLEST_PICTURE * asset.width / asset.height), 1)


def listing_lines(text: str, most: int = 96) -> list[str]:
    return [line[i : i + most] for line in text.split("\n") for i in range(0, len(line) or 1, most)]
