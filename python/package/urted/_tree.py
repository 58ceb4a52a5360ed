"""Trees, and the ways to make one."""

from __future__ import annotations

import os
from collections.abc import Callable, Hashable, Iterable, Sequence
from operator import attrgetter
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypeVar, final

from . import _native, _pickling, _reading
from ._reading import Reading
from ._typing import Self, Unpack

if TYPE_CHECKING:
    import numpy
    from numpy.typing import ArrayLike, NDArray

Node = TypeVar("Node")
Text: TypeAlias = str | bytes | dict[Any, Any] | list[Any]


@final
class Tree:
    """An immutable ordered tree, prepared for any number of comparisons, rooted or not.

    ``Tree(text)`` reads one tree in any format that `read` knows, and takes the same keywords. A
    dict or a list gives the tree of its JSON.

    A node's label belongs to the edge above it. In an unrooted comparison a root labelled "" or
    None is only a vertex, and any other root hangs from an edge of its own.

    `features` is an array with a row of numbers for each node, for ``costs="features"``.
    """

    __slots__ = ("__weakref__", "_name", "_objects", "_shape")
    __module__ = "urted"

    _shape: _native.Shape
    _name: str | None
    _objects: tuple[Any, ...] | None

    def __new__(
        cls, text: Text, *, features: ArrayLike | None = None, **reading: Unpack[Reading]
    ) -> Self:
        entries = _reading.of_text(text, reading)
        if len(entries) != 1:
            raise ValueError(f"the text holds {len(entries)} trees, and a Tree is one")
        return cls._of(_featured(entries[0][1], features))

    @classmethod
    def _of(
        cls, shape: _native.Shape, name: str | None = None, objects: tuple[Any, ...] | None = None
    ) -> Self:
        tree = object.__new__(cls)
        tree._shape, tree._name, tree._objects = shape, name, objects
        return tree

    @classmethod
    def from_objects(
        cls,
        root: Node,
        *,
        children: Callable[[Node], Iterable[Node]] = attrgetter("children"),
        label: Callable[[Node], Hashable] = attrgetter("label"),
        weight: Callable[[Node], float] | None = None,
        features: Callable[[Node], ArrayLike] | ArrayLike | None = None,
        name: str | None = None,
    ) -> Self:
        """The tree of the objects below `root`, numbered in preorder.

        Each function is called once for each node. The objects need not be hashable, and one that
        is reached along several paths is a node on each. A cycle raises ValueError. `features` is a
        function that gives a node's row, or the array of all rows.
        """
        nodes, parents = _native.walk(root, children)
        labels = [label(node) for node in nodes]
        weights = None if weight is None else [weight(node) for node in nodes]
        rows = [features(node) for node in nodes] if callable(features) else features
        return cls._of(_featured(_native.from_parents(parents, labels, weights), rows), name, nodes)

    @classmethod
    def from_parents(
        cls,
        parents: Iterable[int | None],
        labels: Iterable[Hashable] | None = None,
        *,
        weights: Iterable[float] | None = None,
        features: ArrayLike | None = None,
        name: str | None = None,
    ) -> Self:
        """The tree in which node v hangs from ``parents[v]``, which is -1 or None for the root.

        Siblings stand in the order of their numbers. Labels default to "", and weights to 1.
        """
        shape = _native.from_parents(
            [-1 if parent is None else parent for parent in parents],
            None if labels is None else list(labels),
            None if weights is None else list(weights),
        )
        return cls._of(_featured(shape, features), name)

    @classmethod
    def from_coordinates(
        cls,
        points: Iterable[Iterable[float]],
        edges: Iterable[Iterable[int]],
        labels: Iterable[Hashable] | None = None,
        *,
        root: int = 0,
        features: ArrayLike | None = None,
        name: str | None = None,
    ) -> Self:
        """The tree drawn by `edges`, which are pairs of indices into the (x, y) `points`.

        Its nodes are these edges. They stand round a point in the order of their angles, and weigh
        their lengths under ``costs="weights"``. `features` has a row for each of `edges`.
        """
        shape = _native.from_coordinates(
            [(x, y) for x, y in points],
            [(start, end) for start, end in edges],
            None if labels is None else list(labels),
            root,
        )
        return cls._of(_featured(shape, features), name)

    @classmethod
    def from_rna(
        cls, sequence: str, structure: str | None = None, *, name: str | None = None
    ) -> Self:
        """The molecule with these bases, and the pairs of `structure` in dot-bracket, or none.

        It is the tree of the structure, which also knows its `sequence`.
        """
        if not isinstance(sequence, str) or not isinstance(structure, str | None):
            raise TypeError("a sequence and a structure are str: convert others with str()")
        return cls._of(_native.from_rna(sequence, structure), name)

    @property
    def name(self) -> str | None:
        """The name that the file or the caller gave."""
        return self._name

    @property
    def nodes(self) -> Sequence[Any]:
        """The nodes by number: the objects given to `from_objects`, or else the numbers."""
        return range(len(self._shape)) if self._objects is None else self._objects

    @property
    def labels(self) -> list[Any]:
        """A new list of each node's label."""
        return self._shape.labels()

    @property
    def parents(self) -> list[int]:
        """A new list of the number of each node's parent, or -1 where it has none."""
        return self._shape.parents()

    @property
    def weights(self) -> list[float]:
        """A new list of each node's weight, such as its branch length."""
        return self._shape.weights()

    @property
    def features(self) -> NDArray[numpy.float64] | None:
        """A new array with each node's features as a row, if the tree has any."""
        flat = self._shape.features()
        return None if flat is None else flat[0].reshape(-1, flat[1])

    @property
    def sequence(self) -> str | None:
        """The bases of an RNA molecule as they were written, if they were."""
        return self._shape.sequence()

    @property
    def paths(self) -> list[str] | None:
        """A new list of each node's JSON Pointer or XML path, if the tree is such a document."""
        return _native.paths(self._shape, range(len(self)))

    def to_text(self, format: Literal["bracket", "newick", "dot-bracket"] | None = None) -> str:
        """The tree in this notation. By default that is dot-bracket for RNA, FASTA for a bare
        sequence, Newick where bracket notation would lose weights or change the root, and else
        bracket notation.

        Labels are written as `str` gives them, and None as "". Features and points are left out.
        """
        return _native.to_text(self._shape, format)

    def __len__(self) -> int:
        return len(self._shape)

    def __eq__(self, other: object) -> bool:
        """Whether shape, numbering, labels, weights and features agree. Names and objects do not
        count, and a sequence counts only where no structure came with it."""
        return self._shape == other._shape if isinstance(other, Tree) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._shape)

    def __repr__(self) -> str:
        name = "" if self._name is None else f" {self._name!r}"
        return f"<urted.Tree{name} of {len(self)} nodes>"

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        """Leaves the caller's objects behind: many cannot be pickled, such as lxml's elements."""
        labels, *rest = _native.store(self._shape)
        state = ([_pickling.unshared(label) for label in labels], *rest)
        return _unpickle, (_pickling.VERSION, _pickling.unshared(self._name), state)


def _unpickle(version: int, *state: Any) -> Tree:
    """Stored pickles name this function and its module, so neither can be renamed."""
    _pickling.check_version(version, "Tree")
    name, stored = state
    return Tree._of(_native.restore(stored), name)


def read(path: str | os.PathLike[str], **reading: Unpack[Reading]) -> list[Tree]:
    """The trees of a file, or of all files in a directory, in any format that urted reads.

    The format is told from the content unless `format` names it. Raises OSError, or ValueError with
    the line and the cause. What is doubtful gives a `ReadWarning`.
    """
    return [Tree._of(shape, name) for name, shape in _reading.of_path(path, reading)]


def _featured(shape: _native.Shape, features: Any) -> _native.Shape:
    if features is None:
        return shape
    import numpy

    if isinstance(features, list | tuple):
        sizes = [numpy.size(row) for row in features]
        for node, size in enumerate(sizes):
            if size != sizes[0]:
                raise ValueError(f"node {node} has {size} features, and node 0 has {sizes[0]}")
    rows = numpy.asarray(features)
    if rows.dtype.kind not in "biufO" or rows.ndim == 0:
        raise TypeError("features is an array of real numbers, with a row for each node")
    if rows.ndim > 2 or len(rows) != len(shape) or 0 in rows.shape[1:]:
        raise ValueError(
            f"features has the shape {rows.shape}, and needs a row of one or more numbers for "
            f"each of the {len(shape)} nodes"
        )
    width = rows.shape[1] if rows.ndim == 2 else 1
    values = numpy.require(rows, numpy.float64, ["C_CONTIGUOUS", "ALIGNED"]).reshape(-1)
    is_finite = numpy.isfinite(values)
    if not is_finite.all():
        node, place = divmod(int(is_finite.argmin()), width)
        value = values[node * width + place]
        raise ValueError(f"feature {place} of node {node} is {value}, and must be finite")
    return shape.with_features(values, width)


TreeLike: TypeAlias = Tree | Text


def as_tree(tree: TreeLike) -> Tree:
    return tree if isinstance(tree, Tree) else Tree(tree)


def as_pair(a: TreeLike, b: TreeLike) -> tuple[Tree, Tree]:
    for one, other in ((a, b), (b, a)):
        if isinstance(one, list) and isinstance(other, str | bytes):
            raise TypeError(
                "a list beside a text may be a collection, which cdist takes: for one tree, "
                "give Tree(list), which is its JSON, or use Tree.from_objects"
            )
    return as_tree(a), as_tree(b)
