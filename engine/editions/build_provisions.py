"""A provision from its keys: what it builds on, and its rules."""

from collections.abc import Callable, Container, Mapping
from functools import partial
from itertools import filterfalse

from ..errors import Refusal
from ..formulas.expression import Truth
from ..formulas.names import PLACEHOLDER, canonical
from ..note import LEVELS, REMARK
from ..spelling import did_you_mean
from .build_members import build_check, build_input, build_step
from .copies import repeat, written_out
from .lazy import Lazy
from .model import Member, Provision, Rule, known
from .sections import Section, Value, overlay
from .sketches import build_sketches
from .tables import Table

# Before the name of a built-in provision in whose place a user has one of their own.
HIDDEN = "\0"
_HEAD = ("title", "clause", "builds_on")
_GROUPS = ("inputs", "checks", "limits", "notes", "repeat")
_LATER_GROUPS = ("sketches", "unchecked")


def overlay_provision(base: Section, changes: Section) -> Section:
    """As `overlay`, but a name may also turn from an input into a step, or back."""
    changes = written_out(changes, base)
    inputs, new_inputs = base.section("inputs"), changes.section("inputs")
    to_steps = [n for n in changes.entries if n in inputs and n not in (*_HEAD, *base.entries)]
    to_inputs = [n for n in new_inputs.entries if n in base and n not in changes]
    if not to_steps and not to_inputs:
        return overlay(base, changes)
    base = base.without(*to_inputs)
    base.entries["inputs"] = inputs.without(*(n for n in to_steps if n not in new_inputs))
    return overlay(base, changes)


def flatten(
    name: str, provisions: Mapping[str, Section], ours: Container[str], trail: tuple[str, ...] = ()
) -> Section:
    """A provision's keys, laid over those that it builds on. `ours` are the built-in editions."""
    section = provisions[name]
    bases = section.texts("builds_on", [])
    if not bases:
        return section
    flat, stated = Section(section.place), section.entries["builds_on"]
    if isinstance(stated, Value) and stated.edition in ours:
        bases = [HIDDEN + base if HIDDEN + base in provisions else base for base in bases]
    for base in bases:
        if base not in provisions or base in (*trail, name) or len(trail) + len(bases) > 6:
            mend = did_you_mean(base, provisions, "It may not build on itself, or on over six.")
            raise section.fault("builds_on", f"{name} cannot build on {base}", mend)
        keys = _without_about(flatten(base, provisions, ours, (*trail, name))).without(*_HEAD)
        flat = overlay_provision(flat, keys) if flat.entries else keys
    return overlay_provision(flat, section)


def _without_about(section: Section) -> Section:
    """As a heading, `about` is a step's name."""
    return section.without("about") if isinstance(section.entries.get("about"), Value) else section


def build_provision(name: str, section: Section, tables: Mapping[str, Table]) -> Provision:
    said, section = section, _without_about(section)
    about = () if said is section else (*said.texts("about", []),)
    inputs = {canonical(n): keys for n, keys in section.section("inputs").sections()}
    stated, spellings = dict(inputs), {n.replace("_", ""): n for n in inputs}
    # With a title, it is a step that happens to have the name of a later key.
    later = [
        key
        for key in _LATER_GROUPS
        if not isinstance(section.section(key).entries.get("title"), Value)
    ]
    steps, section = section, section.without(*({*_LATER_GROUPS} - {*later}))
    for key, inner in steps.sections(*_HEAD, *_GROUPS, *later):
        step = canonical(key)
        twin = spellings.get(step.replace("_", ""))
        if twin or "title" not in inner:
            mend = f"There is already {twin}." if twin else did_you_mean(step, stated)
            cause = f"{key} is a new step, so it needs a title and a name of its own"
            raise Refusal(cause, mend or "Add title = ...", inner.place)
        stated[step], spellings[step.replace("_", "")] = inner, step
    limits, notes = (_rules_on(section, group, stated, inputs) for group in ("limits", "notes"))

    def build(name: str) -> Member:
        keys = stated[name]
        member = build_input(name, keys) if name in inputs else build_step(name, keys, tables)
        if name in limits or name in notes:
            own = [tuple(rule() for rule in rules.get(name, ())) for rules in (limits, notes)]
            member.limits, member.notes = own
        return member

    members = Lazy(stated, build)
    for suffix, inner in section.section("repeat").sections():
        if "rows" not in inner:
            repeat(suffix, inner, members, inputs)
    tests = dict(section.section("checks").sections())
    checks = Lazy(tests, lambda name: _with_known_names(build_check(name, tests[name]), members))
    unchecked = tuple(build_unchecked(s) for _, s in section.section("unchecked").sections())
    for used, node in (pair for rule in unchecked for pair in rule.condition.names.items()):
        known(used, members, node.place)
    title = section.text("title", name.replace("_", " ").capitalize())
    checked = Lazy(members, lambda name: _with_known_names(members[name], members))
    clause, sketches = section.text("clause"), build_sketches(section)
    iterates = any("converges_to" in keys for keys in stated.values())
    return Provision(
        name, title, clause, checked, checks, unchecked, sketches, (*inputs,), iterates, about
    )


def build_unchecked(section: Section) -> Rule:
    section.allow("title", "when", "clause", "clause_confirmed")
    condition = section.expression("when") if "when" in section else Truth(sign="true")
    confirmed = section.get("clause_confirmed", bool, True)
    title, clause = section.text("title", None), section.text("clause")
    return Rule(condition, title, clause, section.place, clause_confirmed=confirmed)


def _rules_on(
    provision: Section, group: str, names: Mapping[str, Section], inputs: Container[str]
) -> dict[str, list[Callable[[], Rule]]]:
    """The limits or the notes, by the members that they are on."""
    rules: dict[str, list[Callable[[], Rule]]] = {}
    stated = dict(provision.section(group).sections())
    built = Lazy(stated, lambda label: build_rule(group, stated[label]))
    for label, keys in stated.items():
        if not (on := keys.texts("on", [])):
            built[label]
        for name in on or keys.texts("on"):
            known(name, names, keys.entries["on"].place)
            if group == "limits" and name in inputs:
                mend = "Put it on the steps that use the input, or give the input a min or a max."
                raise keys.fault("on", f"a limit is on steps, and {name} is an input", mend)
            rules.setdefault(name, []).append(partial(built.__getitem__, label))
    return rules


def build_rule(group: str, section: Section) -> Rule:
    key = "require" if group == "limits" else "when"
    section.allow(
        "on",
        key,
        "text",
        "clause",
        "clause_confirmed",
        *(["only_direct", "level"] if group == "notes" else []),
    )
    return Rule(
        section.expression(key),
        section.text("text", None),
        section.text("clause"),
        section.place,
        section.get("only_direct", bool, False),
        section.get("clause_confirmed", bool, True),
        section.choice("level", LEVELS, REMARK),
    )


def _with_known_names(member: Member, members: Mapping[str, Member]) -> Member:
    rules = (*member.limits, *member.notes)
    for expression in (*member.expressions(), *member.conditions()):
        for name in filterfalse(members.__contains__, expression.names):
            known(name, members, expression.names[name].place)
    for rule in rules:
        for name in PLACEHOLDER.findall(rule.text):
            known(name, members, rule.place)
    for name in filter(
        None, (member.like, member.converges_to, member.tags.relieves, member.tags.with_weight)
    ):
        known(name, members, member.place)
    return member
