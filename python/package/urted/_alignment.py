"""A cheapest mapping between two trees, in the caller's own objects."""

from __future__ import annotations

from functools import cached_property
from typing import Any, Literal, NamedTuple, Unpack, final

from . import _native
from ._costs import price_pair
from ._options import Options
from ._tree import Tree, as_tree

# A notebook would choke on the picture of larger trees.
_MOST_NODES_SHOWN = 5000


class Step(NamedTuple):
    """One edit. `a` and `b` are the nodes of the two trees that it concerns, or None.

    An uncontraction puts `b` below the node `below`, or at the top if that is None, where it adopts
    `adopts` nodes from `first` on. If it adopts none, it stands before `first`, or last if that is
    None. Both are given as ("a", node) or ("b", node), after the tree that the node came from.
    """

    operation: Literal["contract", "relabel", "uncontract", "mirror"]
    cost: float
    a: Any = None
    b: Any = None
    below: tuple[Literal["a", "b"], Any] | None = None
    first: tuple[Literal["a", "b"], Any] | None = None
    adopts: int = 0


class RnaRows(NamedTuple):
    """Two RNA structures and their sequences, where known, as rows with "-" for a gap.

    The second is turned to its best rooting, and starts at its base `b_start`, counted from 1.
    """

    structures: tuple[str, str]
    sequences: tuple[str | None, str | None]
    b_start: int | None


@final
class Alignment:
    """What `align` returns. Nodes are those of `Tree.nodes`. A notebook shows it as a picture.

    Without a finite distance, the lists are empty and `rooting` is None.
    """

    __module__ = "urted"

    def __init__(self, a: Tree, b: Tree, mapping: _native.Mapping) -> None:
        self._a, self._b, self._mapping = a, b, mapping

    @property
    def distance(self) -> float:
        """As `urted.distance` gives it."""
        return self._mapping.distance

    @property
    def normalized(self) -> float:
        """The distance over the cost of deleting all of `a` and inserting all of `b`."""
        return self._mapping.normalized

    @property
    def error_bound(self) -> float:
        """How far rounding the costs can have moved the distance: 0 for integer costs."""
        return self._mapping.error_bound

    @property
    def mirrored(self) -> bool:
        """Whether the reflection of `b` was strictly nearer."""
        return self._mapping.mirrored

    @property
    def rooting(self) -> int | None:
        """The steps round `b` from its root to the place that corresponds to the root of `a`."""
        return self._mapping.rooting

    @cached_property
    def pairs(self) -> list[tuple[Any, Any]]:
        """The matched nodes of `a` and `b`, in the preorder of `a`."""
        in_a, in_b = self._a.nodes, self._b.nodes
        return [(in_a[a], in_b[b]) for a, b, _ in self._mapping.pairs()]

    @cached_property
    def reversed(self) -> list[bool]:
        """For each pair, whether the edges above its two nodes point opposite ways."""
        return [is_reversed for _, _, is_reversed in self._mapping.pairs()]

    @property
    def deleted(self) -> list[Any]:
        """The nodes of `a` that are in no pair."""
        return [step.a for step in self.script if step.operation == "contract"]

    @property
    def inserted(self) -> list[Any]:
        """The nodes of `b` that are in no pair."""
        return [step.b for step in self.script if step.operation == "uncontract"]

    @cached_property
    def script(self) -> list[Step]:
        """The edits that turn `a` into `b` at its `rooting`. Their costs add up to the distance."""
        nodes = {"a": self._a.nodes, "b": self._b.nodes}
        return [
            Step(
                operation,
                cost,
                None if a is None else nodes["a"][a],
                None if b is None else nodes["b"][b],
                below and (below[0], nodes[below[0]][below[1]]),
                first and (first[0], nodes[first[0]][first[1]]),
                adopts,
            )
            for operation, cost, a, b, below, first, adopts in self._mapping.script()
        ]

    def rna(self) -> RnaRows:
        """The mapping base by base. Raises ValueError for other trees, and without a distance."""
        return RnaRows(*self._mapping.rna())

    def svg(self) -> str:
        """A picture of the two trees and the edits. Raises ValueError without a distance."""
        return self._mapping.svg((self._a.name or "A", self._b.name or "B"))

    def _repr_svg_(self) -> str | None:
        is_shown = self.rooting is not None and len(self._a) + len(self._b) <= _MOST_NODES_SHOWN
        return self.svg() if is_shown else None

    def __repr__(self) -> str:
        return f"<urted.Alignment of {len(self.pairs)} pairs at distance {self.distance:g}>"


def align(a: Tree | str | bytes, b: Tree | str | bytes, **options: Unpack[Options]) -> Alignment:
    """The distance from `a` to `b`, with a mapping and an edit script that attain it.

    >>> align("{r{x}{y}}", "{r{y}}", rooted=True).pairs
    [(0, 0), (2, 1)]
    """
    a, b = as_tree(a), as_tree(b)
    return Alignment(a, b, _native.mapping(a._shape, b._shape, price_pair(a, b, options)))
