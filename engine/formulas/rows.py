"""A formula on lists, as it is for one of their items."""

from collections.abc import Iterator

from .building import applied, enclosed, item_of
from .builtins.catalogue import builtin_of
from .environment import Environment
from .expression import INDEX, Apply, Body, Computed, Expression, Items, Name, is_call, unbracketed


def at_item(node: Expression, index: int, where: Environment) -> Expression:
    """`index` counts from 0. What is the same for every item stays as it is."""
    if type(node) is Items:
        return item_of(node, index)
    builtin = builtin_of(node)
    if not (builtin and builtin.gives_list) and not where.kind_of(node).many:
        return node
    if type(node) is Name or (builtin and builtin.gives_list):
        simpler = builtin.item(node, index, where) if builtin else None
        return item_of(node, index) if simpler is None else enclosed(_with_items(simpler, where))
    args = node.itemwise_args if isinstance(node, Computed) else node.typed_args
    itemwise = {*map(id, builtin.itemwise_args(node) if builtin else args)}
    if type(node) is Apply and not any(where.kind_of(arg).many for arg in node.typed_args):
        return enclosed(at_item(applied(node), index, where))
    node = node.mapped(lambda arg: at_item(arg, index, where) if id(arg) in itemwise else arg)
    return applied(node) if type(node) is Apply and not node.sign else node


def _with_items(node: Expression, where: Environment) -> Expression:
    if is_call(node, INDEX):
        return at_item(unbracketed(node.args[0]), int(where.evaluate(node.args[1])) - 1, where)
    return node.mapped(lambda arg: _with_items(arg, where))


def outside_bodies(formula: Expression) -> Iterator[Expression]:
    """Its parts, without those that hold a parameter."""
    waiting = [formula]
    while waiting:
        if type(node := waiting.pop()) is not Body:
            yield node
            waiting += node.args[::-1]
