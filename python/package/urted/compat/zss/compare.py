"""A stand-in for zss.compare."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, Literal, overload

from .._rooted import Comparison, Walk, can_be_labels
from .simple_tree import Node

__all__ = [
    "INSERT",
    "MATCH",
    "REMOVE",
    "UPDATE",
    "Node",
    "Operation",
    "distance",
    "simple_distance",
    "strdist",
]

_Children = Callable[[Any], Iterable[Any]]
_NodeCost = Callable[[Any], float]
_PairCost = Callable[[Any, Any], float]


class Operation:
    """An edit of the given `type`. `arg1` is a node of the first tree, `arg2` of the second."""

    remove, insert, update, match = range(4)

    def __init__(self, op: int, arg1: Any = None, arg2: Any = None) -> None:
        self.type, self.arg1, self.arg2 = op, arg1, arg2

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Operation):
            return NotImplemented
        return (self.type, self.arg1, self.arg2) == (other.type, other.arg1, other.arg2)

    def __repr__(self) -> str:
        return f"<Operation {('Remove', 'Insert', 'Update', 'Match')[self.type]}>"


REMOVE, INSERT = Operation.remove, Operation.insert
UPDATE, MATCH = Operation.update, Operation.match


@overload
def distance(
    A: Any,
    B: Any,
    get_children: _Children,
    insert_cost: _NodeCost,
    remove_cost: _NodeCost,
    update_cost: _PairCost,
    return_operations: Literal[False] = ...,
) -> float: ...
@overload
def distance(
    A: Any,
    B: Any,
    get_children: _Children,
    insert_cost: _NodeCost,
    remove_cost: _NodeCost,
    update_cost: _PairCost,
    return_operations: Literal[True],
) -> tuple[float, list[Operation]]: ...
def distance(
    A: Any,
    B: Any,
    get_children: _Children,
    insert_cost: _NodeCost,
    remove_cost: _NodeCost,
    update_cost: _PairCost,
    return_operations: bool = False,
) -> float | tuple[float, list[Operation]]:
    """The rooted edit distance from `A` to `B`, under costs that are functions of the nodes.

    With `return_operations` it comes with an operation for every node, in postorder.
    """
    a, b = Walk(A, get_children), Walk(B, get_children)
    costs = {"delete_cost": remove_cost, "insert_cost": insert_cost, "relabel_cost": update_cost}
    return _result(a, b, Comparison(a.tree(), b.tree(), by_node=True, **costs), return_operations)


@overload
def simple_distance(
    A: Any,
    B: Any,
    get_children: _Children = ...,
    get_label: Callable[[Any], Any] = ...,
    label_dist: _PairCost | None = ...,
    return_operations: Literal[False] = ...,
) -> float: ...
@overload
def simple_distance(
    A: Any,
    B: Any,
    get_children: _Children = ...,
    get_label: Callable[[Any], Any] = ...,
    label_dist: _PairCost | None = ...,
    *,
    return_operations: Literal[True],
) -> tuple[float, list[Operation]]: ...
def simple_distance(
    A: Any,
    B: Any,
    get_children: _Children = Node.get_children,
    get_label: Callable[[Any], Any] = Node.get_label,
    label_dist: _PairCost | None = None,
    return_operations: bool = False,
) -> float | tuple[float, list[Operation]]:
    """As `distance`, with all costs from `label_dist`: a missing node has the label "".

    The default is 0 between equal labels and 1 otherwise, whatever packages are installed.
    """
    a, b = Walk(A, get_children), Walk(B, get_children)
    old, new = [get_label(node) for node in a.nodes], [get_label(node) for node in b.nodes]
    if label_dist is None and can_be_labels(old, new):
        free = {"costs": {"delete": {"": 0}}} if "" in old or "" in new else {}
        return _result(a, b, Comparison(a.tree(old), b.tree(new), **free), return_operations)

    between = strdist if label_dist is None else label_dist
    # Equal strings are asked about once. The function may tell other equal labels apart: 1 and 1.0.
    are_strings = {*map(type, old), *map(type, new)} == {str}
    trees = (a.tree(old), b.tree(new)) if are_strings else (a.tree_of(old), b.tree_of(new))
    comparison = Comparison(
        *trees,
        delete_cost=lambda label: between(label, ""),
        insert_cost=lambda label: between("", label),
        relabel_cost=between,
        by_node=not are_strings,
    )
    return _result(a, b, comparison, return_operations)


def strdist(a: Any, b: Any) -> int:
    """The default `label_dist`."""
    return 0 if a == b else 1


def _result(
    a: Walk, b: Walk, comparison: Comparison, return_operations: bool
) -> float | tuple[float, list[Operation]]:
    if not return_operations:
        return comparison.distance()
    total, edits = comparison.edits(a, b)
    operations = []
    for old, new, is_free in edits:
        if old is None:
            kind = Operation.insert
        elif new is None:
            kind = Operation.remove
        else:
            kind = Operation.match if is_free else Operation.update
        nodes = (None if old is None else a.nodes[old], None if new is None else b.nodes[new])
        operations.append(Operation(kind, *nodes))
    return total, operations
