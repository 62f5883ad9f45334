"""Words with symbols among them."""

import re
from collections.abc import Iterable
from functools import lru_cache

from ..document import Inline, Inlines, Line, Math, Styled
from ..formulas.boxes import SPACE, Box, Row, Word
from ..formulas.notation import symbol

_NAME = re.compile(
    r"(?<![\w.'\"/\\-])((?:[A-Za-z]\w*\.)*[A-Za-z][A-Za-z0-9]*'*(?:_[A-Za-z0-9]+)+)(?![\w'\"]|\.\w)"
)


def joined(joint: Box, boxes: Iterable[Box]) -> Row:
    return Row([part for box in boxes for part in (joint, box)][1:])


def sentence(text: str) -> Box:
    """Words that a line may break between. Those like `h_ef` are set as symbols."""
    return joined(SPACE, map(_word, text.split()))


def _word(word: str) -> Box:
    parts = enumerate(_NAME.split(word))
    boxes: list[Box] = [symbol(part) if index % 2 else Word(part) for index, part in parts if part]
    return Row(boxes) if boxes[1:] else boxes[0]


@lru_cache(maxsize=1024)
def with_symbols(text: str) -> Inlines:
    """The same for running text. A name that is made of words stays as it is typed."""
    content: list[Inline] = []
    for index, part in enumerate(_NAME.split(text)):
        if index % 2 == 0:
            content += [part] if part else []
        elif all(len(letter) == 1 for letter in symbol(part).letters):
            content.append(Math(symbol(part)))
        else:
            content.append(Styled("code", [part]))
    return tuple(content)


def capitalised(text: str) -> str:
    return text if _NAME.match(text) else text[:1].upper() + text[1:]


def within_a_sentence(title: str) -> str:
    return title[0].lower() + title[1:] if re.match(r"[A-Z][a-z]{2}", title) else title


def remark(lead: str, box: Box, aside: bool = False) -> Line:
    return Line(Word(lead) if lead else None, "", box, "remark", aside=aside)
