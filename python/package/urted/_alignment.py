"""A cheapest mapping between two trees, in the caller's own objects."""

from __future__ import annotations

from functools import cached_property
from typing import Any, Literal, NamedTuple, final

from . import _native, _pickling
from ._costs import price_pair
from ._options import Options
from ._tree import Tree, TreeLike, as_pair
from ._typing import Unpack

# A notebook would choke on the picture of larger trees.
_MOST_NODES_SHOWN = 5000


class Step(NamedTuple):
    """One edit. `a` and `b` are the nodes of the two trees that it concerns, or None.

    An uncontraction puts `b` below the node `below`, or at the top if that is None, where it adopts
    `adopts` nodes from `first` on. If it adopts none, it stands before `first`, or last if that is
    None. Both are given as ("a", node) or ("b", node), after the tree that the node came from.

    RNA with its sequence has the last five operations. There `a` and `b` are bases, or for a pair
    that is broken or formed a tuple of two.
    """

    operation: Literal[
        "contract", "relabel", "uncontract", "mirror",
        "substitute", "delete", "insert", "break", "form",
    ]  # fmt: skip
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

    Under the costs for RNA with its sequence, bases take the place of nodes. Each is an index into
    its tree's `sequence`, also where the reverse complement won.

    Without a finite distance, the lists are empty and `rooting` is None.
    """

    __module__ = "urted"

    def __init__(self, a: Tree, b: Tree, found: _native._Found) -> None:
        self._a, self._b, self._found = a, b, found

    @property
    def trees(self) -> tuple[Tree, Tree]:
        """`a` and `b`."""
        return self._a, self._b

    @property
    def distance(self) -> float:
        """As `urted.distance` gives it."""
        return self._found["distance"]

    @property
    def normalized(self) -> float:
        """The distance over the cost of deleting all of `a` and inserting all of `b`."""
        return self._found["normalized"]

    @property
    def error_bound(self) -> float:
        """How far rounding the costs can have moved the distance: 0 for integer costs."""
        return self._found["error_bound"]

    @property
    def mirrored(self) -> bool:
        """Whether the reflection of `b` was strictly nearer."""
        return self._found["mirrored"]

    @property
    def reverse_complement(self) -> bool:
        """Whether under `both_strands` the reverse complement of `b` was strictly nearer."""
        return self._found["reverse_complement"]

    @property
    def rooting(self) -> int | None:
        """The steps round `b` from its root to the place that corresponds to the root of `a`.
        For RNA with its sequence, the base at which `b` starts."""
        return self._found["rooting"]

    @cached_property
    def pairs(self) -> list[tuple[Any, Any]]:
        """The matched nodes of `a` and `b`, in the preorder of `a`."""
        if rows := self._found["rows"]:
            return [(self._base(0, [a]), self._base(1, [b])) for a, b in rows["bases"] if a and b]
        in_a, in_b = self._a.nodes, self._b.nodes
        return [(in_a[a], in_b[b]) for a, b, _ in self._found["pairs"]]

    @cached_property
    def reversed(self) -> list[bool]:
        """For each pair, whether the edges above its two nodes point opposite ways."""
        if self._found["rows"]:
            return [False] * len(self.pairs)
        return [is_reversed for _, _, is_reversed in self._found["pairs"]]

    @property
    def deleted(self) -> list[Any]:
        """The nodes of `a` that are in no pair."""
        return [step.a for step in self.script if step.operation in ("contract", "delete")]

    @property
    def inserted(self) -> list[Any]:
        """The nodes of `b` that are in no pair."""
        return [step.b for step in self.script if step.operation in ("uncontract", "insert")]

    @cached_property
    def script(self) -> list[Step]:
        """The edits that turn `a` into `b` at its `rooting`. Their costs add up to the distance."""
        if rows := self._found["rows"]:
            return [
                Step(operation, cost, self._base(0, a), self._base(1, b))
                for operation, a, b, _, _, cost in rows["edits"]
            ]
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
            for operation, cost, a, b, below, first, adopts in self._found["script"]
        ]

    def _base(self, side: int, positions: list[int]) -> int | tuple[int, ...] | None:
        """From none, one or two positions in the whole molecule to indices into the sequence."""
        first = self._found["bases_before"][side] + 1
        indices = tuple(position - first for position in positions)
        return indices[0] if len(indices) == 1 else indices or None

    @property
    def paths(self) -> list[tuple[str | None, str | None]]:
        """For each step of the script, the JSON Pointers or XML paths of its `a` and `b`."""
        steps = self._found["script"]
        in_a = _native.paths(self._a._shape, [step[2] for step in steps])
        in_b = _native.paths(self._b._shape, [step[3] for step in steps])
        if in_a is None and in_b is None:
            raise ValueError("only trees of JSON or XML have paths")
        nowhere = [None] * len(steps)
        return list(zip(in_a or nowhere, in_b or nowhere, strict=True))

    def _rows(self) -> _native._Rows:
        if self.rooting is None:
            raise ValueError("there are no rows without a finite distance")
        return self._found["rows"] or _native.rna_rows(self._a._shape, self._b._shape, self._found)

    def _names(self) -> tuple[str, str]:
        return self._a.name or "A", self._b.name or "B"

    def rna(self) -> RnaRows:
        """The mapping base by base. Raises ValueError for other trees, and without a distance."""
        rows = self._rows()
        (a, b), (a_letters, b_letters) = rows["structures"], rows["sequences"]
        b_start = next((base for _, base in rows["bases"] if base), None)
        return RnaRows((a, b), (a_letters, b_letters), b_start)

    @property
    def identity(self) -> float | None:
        """The share of the columns of `rna` whose letters agree, or None without two sequences."""
        if self.rooting is None or self._a.sequence is None or self._b.sequence is None:
            return None
        return _native.identity(self._rows())

    def fasta(self) -> str:
        """The sequences of `rna` as aligned FASTA. Raises ValueError without both."""
        return _native.rna_text(self._rows(), "fasta", self._names())

    def stockholm(self) -> str:
        """The rows of `rna` in Stockholm format. Raises ValueError without both sequences."""
        return _native.rna_text(self._rows(), "stockholm", self._names())

    def svg(self) -> str:
        """A picture of the two trees and the edits. Raises ValueError without a distance."""
        if self.rooting is None:
            raise ValueError("there is no picture without a finite distance")
        if rows := self._found["rows"]:
            return _native.rna_text(rows, "svg", self._names())
        return _native.picture(self._a._shape, self._b._shape, self._found, self._names())

    def _repr_svg_(self) -> str | None:
        is_shown = self.rooting is not None and len(self._a) + len(self._b) <= _MOST_NODES_SHOWN
        return self.svg() if is_shown else None

    def __repr__(self) -> str:
        return f"<urted.Alignment of {len(self.pairs)} pairs at distance {self.distance:g}>"

    def __reduce__(self) -> tuple[Any, ...]:
        """The trees leave the caller's objects behind, so the nodes come back as numbers."""
        return _unpickle, (_pickling.VERSION, self._a, self._b, self._found)


def _unpickle(version: int, *state: Any) -> Alignment:
    """Stored pickles name this function and its module, so neither can be renamed."""
    _pickling.check_version(version, "Alignment")
    return Alignment(*state)


def align(a: TreeLike, b: TreeLike, **options: Unpack[Options]) -> Alignment:
    """The distance from `a` to `b`, with a mapping and an edit script that attain it.

    >>> align("{r{x}{y}}", "{r{y}}", rooted=True).pairs
    [(0, 0), (2, 1)]
    """
    a, b = as_pair(a, b)
    return Alignment(a, b, _native.mapping(a._shape, b._shape, price_pair(a, b, options)))
