"""The sorts that values start with: what an edition declares, and what an analysis finds."""

from collections.abc import Mapping, Sequence
from functools import cache
from itertools import starmap
from typing import Any

from ...editions.forces import Force
from ...formulas.load_values import ALWAYS, EITHER_WAY
from ...linking.nodes import ProvisionCall
from ...loads.combinations import Combining
from ...loads.loading import Loading
from ..step import Step
from .sort import (
    TYPED,
    Sort,
    Sorts,
    Term,
    added,
    changed,
    each_sort,
    extreme,
    flat,
    of_one,
    terms_in,
)
from .tables import are_rivals, level_of, plain_factors


def declared(step: Step, call: ProvisionCall, behind: Sequence[Sorts]) -> Sorts:
    """Of a provision's step. `behind` are the sorts of the loads that it may rest on."""
    assert step.member is not None
    tags, own = step.member.tags, Term(step.member.tags.force, step.key, edition=call.edition)
    if tags.force is Force.NONE:
        return ()
    if own.is_strength:
        return of_one(own._replace(step=(call, step.member)))
    if tags.load_type:
        return of_one(own._replace(type=tags.load_type))
    loads = [term._replace(sense=0) for sort in behind for term in terms_in(sort) if term.is_load]
    return at_level(added([of_one(term) for term in loads], [None] * len(loads)), own)


def at_level(sort: Sort, level: Term) -> Sort:
    """As a provision takes it or gives it. Its types stay, and what it leaves out is settled."""
    if level.force is Force.LOAD:
        return sort

    def relabelled(term: Term) -> Term:
        if term.force is None:
            return level
        return term._replace(force=level.force, beside=(), up=1.0, down=1.0)

    return changed(sort or TYPED, relabelled)


def of_row(
    step: Step, call: ProvisionCall, steps: Mapping[str, Step], sources: frozenset[str]
) -> Sort:
    """Of one combination, in a call of its table."""
    table = call.provision
    assert isinstance(table, Combining) and step.member is not None
    row = next(
        r for r in table.combinations if step.name in (r.name, f"{r.name}_max", f"{r.name}_min")
    )
    factors = dict(plain_factors(row, table))
    acting = (name for name, key in step.operands.items() if steps[key].value != 0)
    types = {
        e.of for name in acting for e in table.effects.values() if name in (e.name, e.reversed)
    }
    loading = Loading(
        call.edition, table, [({of: factors.get(of, 1.0) for of in sorted(types)}, 1.0)]
    )
    force = step.member.tags.force or Force.LOAD
    return changed(
        flat(of_loading(loading, call.key, 1.0, sources)), lambda t: t._replace(force=force)
    )


def of_loading(loading: Loading, name: str, value: Any, sources: frozenset[str]) -> Sorts:
    table, subjects = loading.table, loading.subjects
    common = Term(Force.UNFACTORED, name, edition=loading.edition, sources=sources.union(subjects))
    if loading.alone:
        either_way = table.types.get(loading.alone) == EITHER_WAY
        beside = tuple(
            (of, not either_way and table.types.get(of) != EITHER_WAY)
            for of in loading.types
            if of != loading.alone and not are_rivals(table, of, loading.alone)
        )
        own = common._replace(type=loading.alone, share=loading.alone, beside=beside)
        return of_one(own._replace(subject=subjects[0]))
    if not loading.rows:
        loads = [*value] if type(value) is tuple else value
        return each_sort(
            lambda load: of_one(*(common._replace(type=str(of)) for of in load.types)), loads
        )
    combined = common._replace(force=level_of(table), table=table)

    term = cache(lambda of, factor: combined._replace(type=of, factor=factor))

    @cache
    def of_factors(*kept: tuple[str, float]) -> Sort:
        return of_one(*starmap(term, kept))

    # Only a permanent load's factor matters later, and rows that agree in it are one way.
    permanent = {of for of, acts in table.types.items() if acts == ALWAYS}
    sorts = [
        of_factors(*[(of, f if of in permanent else 1.0) for of, f in factors.items()])
        for factors, _ in loading.rows
    ]
    if loading.by_item:
        return sorts
    sizes = [size for _, size in loading.rows]
    return extreme(sorts, sizes, value if isinstance(value, float) else None, loading.sense)
