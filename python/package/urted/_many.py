"""Distances among many trees. NumPy is imported on first use, as it is slow to load."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple, Unpack

from . import _native
from ._costs import price_many
from ._options import Options
from ._tree import Tree, as_tree

if TYPE_CHECKING:
    import numpy
    from numpy.typing import NDArray

Trees = Iterable[Tree | str | bytes]


class Matches(NamedTuple):
    """What `join` returns: the trees numbered ``a[i]`` and ``b[i]`` are ``distance[i]`` apart."""

    a: NDArray[numpy.int64]
    b: NDArray[numpy.int64]
    distance: NDArray[numpy.float64]


class Neighbours(NamedTuple):
    """What `nearest` returns: a row for each query, nearest first, filled up with -1 and infinity."""

    tree: NDArray[numpy.int64]
    distance: NDArray[numpy.float64]


def cdist(
    a: Trees, b: Trees, *, normalized: bool = False, **options: Unpack[Options]
) -> NDArray[numpy.float64]:
    """The matrix of the distances from each tree of `a`, as rows, to each tree of `b`."""
    rows = _shapes(a)
    columns = rows if b is a else _shapes(b)
    native = price_many(rows, columns, options)
    found = _native.cdist(rows, None if b is a else columns, native, normalized)
    return found.reshape(len(rows), len(columns))


def pdist(
    trees: Trees, *, normalized: bool = False, **options: Unpack[Options]
) -> NDArray[numpy.float64]:
    """The distance from each tree to each later one, in SciPy's condensed form."""
    shapes = _shapes(trees)
    return _native.pdist(shapes, price_many(shapes, shapes, options), normalized)


def cpdist(
    a: Trees, b: Trees, *, normalized: bool = False, **options: Unpack[Options]
) -> NDArray[numpy.float64]:
    """The distances of corresponding pairs: from ``a[i]`` to ``b[i]``, for each i."""
    rows = _shapes(a)
    columns = rows if b is a else _shapes(b)
    if len(rows) != len(columns):
        raise ValueError(f"{len(rows)} trees cannot be paired off with {len(columns)}")
    return _native.cpdist(rows, columns, price_many(rows, columns, options), normalized)


def join(
    a: Trees,
    b: Trees | None = None,
    *,
    shard: tuple[int, int] = (1, 1),
    normalized: bool = False,
    **options: Unpack[Options],
) -> Matches:
    """All pairs within `max_distance`, between `a` and `b` or within `a`, ordered by their numbers.

    Within one collection each pair comes once, with the earlier tree first, or both ways if the
    costs depend on the direction. ``shard=(i, n)`` computes part i of n, for i from 1 to n; in order,
    the parts make up the whole. `max_distance` bounds the plain distances, even under `normalized`.
    """
    if options.get("max_distance") is None:
        raise TypeError("join() needs max_distance; cdist and pdist give all pairs")
    rows = _shapes(a)
    columns = None if b is None else rows if b is a else _shapes(b)
    native = price_many(rows, rows if columns is None else columns, options)
    return Matches(*_native.join(rows, columns, native, normalized, shard))


def nearest(
    queries: Trees,
    trees: Trees | None = None,
    *,
    k: int = 1,
    normalized: bool = False,
    **options: Unpack[Options],
) -> Neighbours:
    """For each query the `k` nearest of `trees`, or without `trees` of the other queries.

    Ties go to the earlier tree. Trees above `max_distance` are left out. `normalized` ranks by the
    normalized distance.
    """
    if k < 1:
        raise ValueError(f"k must be at least 1, not {k}")
    rows = _shapes(queries)
    columns = None if trees is None else rows if trees is queries else _shapes(trees)
    native = price_many(rows, rows if columns is None else columns, options)
    found, distances = _native.nearest(rows, columns, native, normalized, k)
    return Neighbours(found.reshape(-1, k), distances.reshape(-1, k))


def _shapes(trees: Trees) -> list[_native.Shape]:
    if isinstance(trees, Tree | str | bytes):
        raise TypeError("expected a collection of trees: put a single tree in a list")
    shapes = []
    for number, tree in enumerate(trees):
        try:
            shapes.append(as_tree(tree)._shape)
        except (TypeError, ValueError) as error:
            error.add_note(f"in item {number} of the collection")
            raise
    return shapes
