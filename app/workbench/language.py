"""What may be typed at a place in a sheet, and what a word there means."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from ..engine.analyses import ANALYSES, STATICS, WITH_PIECES, analysis_module
from ..engine.editions.declarations import PiecesInput
from ..engine.editions.model import Member
from ..engine.errors import CalcError
from ..engine.explaining.step import Step
from ..engine.explaining.verdicts import governing
from ..engine.formulas.builtins.catalogue import BUILTINS
from ..engine.formulas.names import canonical
from ..engine.reading.members import DESIGN
from ..engine.units.figures import ratio_digits, with_unit
from ..engine.units.kinds import TRUTH
from ..engine.units.registry import Dimension, parse_unit
from ..reports.pages.members.page import check_title
from .callees import plain_input
from .source import NAME, Call, Source
from .worked import Worked

_UNITS = (
    "ft in mm m ft^2 in^2 mm^2 m^2 ft^3 in^3 mm^3 m^3 in^4 mm^4 lb kip N kN lb*ft kip*ft lb*in"
    " kip*in N*m kN*m plf klf kip/in N/m kN/m psf ksf psi ksi Pa kPa MPa GPa pcf pci kN/m^3 mph"
    " m/s s Hz deg rad degF degC"
)
_LONGEST_ASIDE = 36
_BEFORE_A_UNIT = re.compile(r"(?:(?<![\w.])[\d.]+ +|-> *)\Z")
_WORD = re.compile(rf"{NAME}(?:\.(?:{NAME})?)*")

Offer = dict[str, str]


def units_of(dimension: Dimension | None) -> list[str]:
    return [unit for unit in _UNITS.split() if parse_unit(unit).dimension == dimension]


def choices_of(member: Member) -> list[str]:
    """As they are typed."""
    if member.kind == TRUTH:
        return ["true", "false"]
    return [
        f'"{c}"' if isinstance(c, str) else with_unit(c, member.unit, 6) for c in member.choices
    ]


def forms_of(pieces: str) -> Mapping[str, str]:
    """The ways to write a support, or a load."""
    forms: Mapping[str, str] = getattr(analysis_module(WITH_PIECES[pieces], "line"), pieces.upper())
    return forms


def inputs_of(worked: Worked, call: Call) -> Mapping[str, Member | PiecesInput]:
    """An analysis declares none, and so is known only from a call of it that has been read."""
    if declared := worked.callees.declared(call.callee):
        return declared.inputs
    callee = worked.callee(call.key)
    names = [name for name in callee.inputs if "." not in name] if callee else []
    found: dict[str, Member | PiecesInput] = {
        name: plain_input(name, callee.meaning(name), callee.takes(name))
        for name in names
        if callee
    }
    own = (name for name, analysis in WITH_PIECES.items() if call.callee == f"{STATICS}.{analysis}")
    return found | {name: PiecesInput(name.capitalize(), None, {}) for name in own}


def completions(worked: Worked, text: str, at: int) -> list[Offer]:
    """Each takes the place of the word, with its dots or its opening quote, that ends `at`."""
    # A fence that is being typed has no end yet.
    source = Source(f"{text}\n```")
    fence, line = source.fence_at(at), text[text.rfind("\n", 0, at) + 1 : at]
    if not fence and re.fullmatch(r"(codes| +\w+): *\w*", line):
        return [_offer(name, "edition") for name in worked.library.ids()]
    in_prose = not fence and re.search(r"\{\{[^}]*$", line)
    in_comment = "#" in re.sub('"[^"]*("|$)', "", line)
    if in_comment or not (in_prose or (fence and fence.language == "calc")):
        return []
    word = re.split(r"""[^\w'."]""", line)[-1]
    before = source.code[: at - len(word)]
    call = next((c for c in source.calls() if c.opening < at <= c.closing), None)
    inputs = inputs_of(worked, call) if call else {}
    items = source.items(call.opening) if call else []
    item = next((it for it in reversed(items) if it.head <= len(before)), None)
    member = inputs.get(item.name) if item else None
    if _BEFORE_A_UNIT.search(before[-40:]):
        fitting = isinstance(member, Member) and member.kind and units_of(member.kind.dimension)
        return [_offer(unit, "unit") for unit in fitting or _UNITS.split()]
    if word[:1].isdigit():
        return []
    within = before[call.opening + 1 :].rstrip() if call else ""
    is_nested = sum(map(within.count, "([")) > sum(map(within.count, ")]"))
    if inputs and within[-1:] in ("", ",") and not is_nested:
        given = {it.name for it in items}
        return [_argument(name, own) for name, own in inputs.items() if name not in given]
    offers = [*_values_for(worked, call, item.name, member)] if call and item and member else []
    if not word.startswith('"'):
        offers += _within(worked, word.rpartition(".")[0]) if "." in word else _names(worked)
    return offers


def _offer(text: str, meta: str, about: str = "", caption: str = "") -> Offer:
    meta = meta if len(meta) <= _LONGEST_ASIDE else f"{meta[: _LONGEST_ASIDE - 1]}…"
    about = "" if about == meta else about
    return {"value": text, "caption": caption or text, "meta": meta, "docText": about}


def _about(member: Member | PiecesInput) -> str:
    default = "" if member.default is None else f"Default: {member.default}"
    return "\n".join(filter(None, (member.title, default, getattr(member, "clause", ""))))


def _argument(name: str, member: Member | PiecesInput) -> Offer:
    return _offer(f"{name} = ", member.title, _about(member), name)


def _values_for(
    worked: Worked, call: Call, name: str, own: Member | PiecesInput
) -> Iterator[Offer]:
    if isinstance(own, PiecesInput):
        yield from (_offer(f.partition("(")[0] + "(", name, caption=f) for f in forms_of(name))
        return
    declared = worked.callees.declared(call.callee)
    listed = [f'"{text}"' for text in declared.listed.get(name, ())] if declared else []
    for choice in choices_of(own) or dict.fromkeys(listed):
        yield _offer(choice, own.says.get(choice.strip('"').casefold(), "choice"))


def _value(name: str, step: Step) -> Offer:
    return _offer(name, step.shown(), "\n".join(filter(None, (step.description, step.citation))))


def values(worked: Worked) -> dict[str, Offer]:
    return {str(step.key): _value(str(step.key), step) for step in worked.named()}


def with_values(offers: list[Offer], known: Mapping[str, Offer]) -> list[Offer]:
    """For offers that were made without solving. A unit may be spelt like a name."""
    return [each if each["meta"] == "unit" else known.get(each["value"], each) for each in offers]


def _names(worked: Worked) -> Iterator[Offer]:
    steps = values(worked)
    yield from steps.values()
    defined = {name for line in worked.sheet.statements() if (name := getattr(line, "name", ""))}
    yield from (_offer(name, "name") for name in sorted(defined - {*steps}))
    yield from (_offer(f"{alias}.", e.name) for alias, e in worked.callees.editions.items())
    yield from (_offer(f"{DESIGN}.", "members"), _offer(f"{STATICS}.", "analyses"))
    yield from (_offer(f"{name}(", "part", caption=name) for name in worked.sheet.front.parts)
    for own in (own for own in BUILTINS.values() if not own.only_in_editions):
        if (word := own.signature.partition("(")[0]).isidentifier():
            yield _offer(f"{word}(", "function", f"{own.signature}\n{own.description}", word)


def _within(worked: Worked, head: str) -> Iterator[Offer]:
    """What may follow a dot."""
    titles = {name: "analysis" for name in ANALYSES if head == STATICS}
    if head == DESIGN:
        parts = (each for each in worked.callees.parts() if each[0].startswith(f"{DESIGN}."))
        titles = {name.partition(".")[2]: part.front.text("title") for name, part in parts}
    elif edition := worked.callees.editions.get(head):
        titles = {name: provision.title for name, provision in edition.provisions.items()}
    yield from (_offer(f"{head}.{n}(", title, title, f"{head}.{n}") for n, title in titles.items())
    callee = worked.callee(head)
    own = [
        step.key.name
        for step in worked.values.values()
        if step.key.within == head and not step.key.aside
    ]
    names = getattr(callee, "public", None) or [*own, *(callee.names if callee else ())]
    for name in dict.fromkeys(name for name in names if "." not in name):
        if step := worked.values.get(key := f"{head}.{name}"):
            yield _value(key, step)
        elif callee:
            yield _offer(key, callee.meaning(name), callee.meaning(name))
    load = worked.values.get(head)
    for path, size in load.value.shares.items() if load and hasattr(load.value, "shares") else ():
        yield _offer(".".join([head, *path]), with_unit(size, load.unit) if load else "")


def hover(worked: Worked, at: int) -> dict[str, Any] | None:
    source = Source(worked.text)
    fence = source.fence_at(at)
    words = _WORD.finditer(source.code, source.text.rfind("\n", 0, at) + 1, source.line_end(at))
    found = next((word for word in words if word.start() <= at < word.end()), None)
    if not (fence and found) or _BEFORE_A_UNIT.search(source.code[: found.start()][-40:]):
        return None
    word, lines = canonical(found[0]), list[str]()
    names = [f"{fence.case}.{word}", word] if fence.case else [word]
    call = next((c for c in source.calls() if c.opening < at < c.closing), None)
    if call and re.compile(r"\s*=(?!=)").match(source.code, found.end()):
        is_own = any(item.head == found.start() for item in source.items(call.opening))
        names, member = [f"{call.key}.{word}"] * is_own, inputs_of(worked, call).get(word)
        lines = [_about(member)] if member and is_own else []
    elif declared := worked.callees.declared(word):
        names, lines = [], [declared.title, declared.source]
    elif (own := BUILTINS.get(word)) and source.code[found.end()] == "(":
        names, lines = [], [own.signature, own.description]
    elif marked := next((c for c in source.calls() if c.key in names), None):
        lines = [*_of_call(worked, marked)]
    if step := next(filter(None, (_step(worked, name) for name in names)), None):
        lines = [f"{step.key} = {step.shown()}", *(lines or [step.description, step.citation])]
    return {"text": "\n".join(filter(None, lines)), "span": found.span()} if lines else None


def _of_call(worked: Worked, call: Call) -> Iterator[str]:
    if declared := worked.callees.declared(call.callee):
        yield f"{call.key}: {declared.title}"
        if worst := governing(worked.checks_of(call.key)):
            ratio = "" if worst.ratio is None else ratio_digits(worst.ratio, worst.ok)
            yield f"{check_title(worst)}: {ratio} {'OK' if worst.ok else 'FAIL'}"


def _step(worked: Worked, name: str) -> Step | None:
    with suppress(CalcError):
        return worked.solution.step(name) if worked.solution else worked.values.get(name)
    return None
