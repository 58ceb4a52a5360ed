"""What the two stand-ins share: a rooted comparison of the caller's objects."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from math import inf
from operator import ne
from typing import Any

from .. import _native
from .._costs import price_pair
from .._tree import Tree


class Walk:
    """The objects of a tree in preorder. `children` is asked once for each."""

    def __init__(self, root: Any, children: Callable[[Any], Iterable[Any]]) -> None:
        self.nodes, self.parents = _native.walk(root, children)

    def tree(self, labels: list[Any] | None = None) -> Tree:
        return Tree._of(_native.from_parents(self.parents, labels, None), None, self.nodes)

    def tree_of(self, objects: list[Any]) -> Tree:
        """The tree with `objects` in the place of its nodes."""
        return Tree._of(self.tree()._shape, None, tuple(objects))

    def postorder(self) -> list[int]:
        order: list[int] = []
        path: list[int] = []
        for node, parent in enumerate(self.parents):
            while path and path[-1] != parent:
                order.append(path.pop())
            path.append(node)
        return order + path[::-1]


def can_be_labels(*values: Sequence[Any]) -> bool:
    """Whether the values are equal as a Tree's labels exactly if they are equal under ``==``."""
    try:
        distinct = set().union(*values)
    except TypeError:
        return False
    # A NaN differs from itself, but not as a key.
    return not any(map(ne, distinct, distinct))


class Comparison:
    """Two trees and their costs, which are asked for once, here."""

    def __init__(self, a: Tree, b: Tree, **costs: Any) -> None:
        self._arguments = (a._shape, b._shape, price_pair(a, b, {"rooted": True, **costs}))

    def distance(self) -> float:
        return _native.distance(*self._arguments, False)

    def edits(self, a: Walk, b: Walk) -> tuple[float, list[tuple[int | None, int | None, bool]]]:
        """The distance, and every node in postorder: its number in `a` and in `b`, with None for a
        missing partner, and whether it is matched for free."""
        mapping = _native.mapping(*self._arguments)
        if mapping["distance"] == inf:
            raise ValueError("the costs allow no edit, so there is no mapping")
        paid = {step[2] for step in mapping["script"] if step[0] == "relabel" and step[1] > 0}
        partners = {old: new for old, new, _ in mapping["pairs"]}
        merged = _merge(a.postorder(), b.postorder(), partners)
        edits = [(old, new, old in partners and old not in paid) for old, new in merged]
        return mapping["distance"], edits


def _merge(
    in_a: list[int], in_b: list[int], partners: dict[int, int]
) -> Iterator[tuple[int | None, int | None]]:
    """A rooted mapping keeps the postorder, so its pairs come in the same order in both trees."""
    rest = iter(in_b)
    for old in in_a:
        partner = partners.get(old)
        while partner is not None and (new := next(rest)) != partner:
            yield None, new
        yield old, partner
    for new in rest:
        yield None, new
