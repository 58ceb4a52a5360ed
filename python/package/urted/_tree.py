"""Trees, and the ways to make one."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Hashable, Iterable, Sequence
from operator import attrgetter
from typing import Any, Self, TypedDict, TypeVar, Unpack, final

from . import _native

Node = TypeVar("Node")

# Stored in every pickle. Raise it with any change to the state, and keep reading the older ones.
_PICKLE_VERSION = 1


class ReadWarning(UserWarning):
    """A text was read, but perhaps not as its author meant."""


class Reading(TypedDict, total=False):
    """The keywords that change how a text is read. They are named as on the command line."""

    format: str | None
    encoding: str | None
    keep_root: bool
    ignore_inner_labels: bool
    underscores_as_blanks: bool
    unpair_crossing: bool
    max_memory: int | str | None


@final
class Tree:
    """An immutable ordered tree, prepared for any number of comparisons, rooted or not.

    ``Tree(text)`` reads one tree in any format that `read` knows, and takes the same keywords.

    A node's label belongs to the edge above it. In an unrooted comparison a root labelled "" or
    None is only a vertex, and any other root hangs from an edge of its own.
    """

    __slots__ = ("__weakref__", "_name", "_objects", "_shape")
    __module__ = "urted"

    _shape: _native.Shape
    _name: str | None
    _objects: tuple[Any, ...] | None

    def __new__(cls, text: str | bytes, **reading: Unpack[Reading]) -> Self:
        entries, doubts = _native.parse(text, "text", reading)
        if len(entries) != 1:
            raise ValueError(f"the text holds {len(entries)} trees, and a Tree is one")
        _warn(doubts)
        return cls._of(entries[0][1])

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
        name: str | None = None,
    ) -> Self:
        """The tree of the objects below `root`, numbered in preorder.

        Each function is called once for each node. The objects need not be hashable, and one that
        is reached along several paths is a node on each. A cycle raises ValueError.
        """
        nodes, parents = _native.walk(root, children)
        labels = [label(node) for node in nodes]
        weights = None if weight is None else [weight(node) for node in nodes]
        return cls._of(_native.from_parents(parents, labels, weights), name, nodes)

    @classmethod
    def from_parents(
        cls,
        parents: Iterable[int | None],
        labels: Iterable[Hashable] | None = None,
        *,
        weights: Iterable[float] | None = None,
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
        return cls._of(shape, name)

    @classmethod
    def from_coordinates(
        cls,
        points: Iterable[Iterable[float]],
        edges: Iterable[Iterable[int]],
        labels: Iterable[Hashable] | None = None,
        *,
        root: int = 0,
        name: str | None = None,
    ) -> Self:
        """The tree drawn by `edges`, which are pairs of indices into the (x, y) `points`.

        Its nodes are these edges. They stand round a point in the order of their angles, and weigh
        their lengths under ``costs="weights"``.
        """
        shape = _native.from_coordinates(
            [(x, y) for x, y in points],
            [(start, end) for start, end in edges],
            None if labels is None else list(labels),
            root,
        )
        return cls._of(shape, name)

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

    def __len__(self) -> int:
        return len(self._shape)

    def __eq__(self, other: object) -> bool:
        """Whether shape, numbering, labels and weights agree. Names and objects do not count."""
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
        return _unpickle, (_PICKLE_VERSION, self._name, _native.store(self._shape))


def _unpickle(version: int, *state: Any) -> Tree:
    """Stored pickles name this function and its module, so neither can be renamed."""
    if version != _PICKLE_VERSION:
        raise ValueError(f"this Tree was pickled in format {version}, and needs a newer urted")
    name, stored = state
    return Tree._of(_native.restore(stored), name)


def read(path: str | os.PathLike[str], **reading: Unpack[Reading]) -> list[Tree]:
    """The trees of a file, or of all files in a directory, in any format that urted reads.

    The format is told from the content unless `format` names it. Raises OSError, or ValueError with
    the line and the cause. What is doubtful gives a `ReadWarning`.
    """
    if os.path.isfile(path) or os.path.isdir(path):
        entries, doubts = _native.read(literal(path), reading)
    else:
        # Native code may read a file twice, which a pipe does not allow.
        with open(os.fspath(path), "rb") as stream:
            entries, doubts = _native.parse(stream.read(), os.fsdecode(path), reading)
    _warn(doubts)
    return [Tree._of(shape, name) for name, shape in entries]


def literal(path: str | os.PathLike[str]) -> str:
    """The path in a form that native code does not take for standard input."""
    name = os.fsdecode(path)
    return os.path.join(os.curdir, name) if name == "-" else name


def _warn(doubts: list[str]) -> None:
    for doubt in doubts:
        warnings.warn(doubt, ReadWarning, stacklevel=3)


def as_tree(tree: Tree | str | bytes) -> Tree:
    if isinstance(tree, Tree):
        return tree
    if isinstance(tree, str | bytes):
        return Tree(tree)
    raise TypeError(
        f"expected a Tree or its text, not {type(tree).__name__}: "
        "make a Tree with Tree.from_objects or urted.read"
    )
