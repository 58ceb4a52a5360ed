"""Distances among many trees. NumPy is imported on first use, as it is slow to load."""

from __future__ import annotations

from collections.abc import Iterable
from os import PathLike
from typing import TYPE_CHECKING, NamedTuple

from . import _native
from ._costs import price_many
from ._options import Options
from ._tree import Tree, TreeLike, as_tree
from ._typing import Unpack
from ._warnings import CostWarning, warn

if TYPE_CHECKING:
    import numpy
    from numpy.typing import NDArray

Trees = Iterable[TreeLike]

_SECOND = "the second collection"


class _Matches(NamedTuple):
    a: NDArray[numpy.int64]
    b: NDArray[numpy.int64]
    distance: NDArray[numpy.float64]


class Matches(_Matches):
    """What `join` returns: the trees numbered ``a[i]`` and ``b[i]`` are ``distance[i]`` apart.

    Under `both_strands`, `reverse_complement` says for each pair whether that of b was nearer. It
    is no item of the tuple.
    """

    reverse_complement: NDArray[numpy.bool_] | None = None


class _Neighbours(NamedTuple):
    tree: NDArray[numpy.int64]
    distance: NDArray[numpy.float64]


class Neighbours(_Neighbours):
    """What `nearest` returns: a row for each query, nearest first, filled up with -1 and infinity.

    `reverse_complement` is as in `Matches`, with the shape of the other two.
    """

    reverse_complement: NDArray[numpy.bool_] | None = None


def cdist(
    a: Trees, b: Trees, *, normalized: bool = False, **options: Unpack[Options]
) -> NDArray[numpy.float64]:
    """The matrix of the distances from each tree of `a`, as rows, to each tree of `b`."""
    rows = _shapes(a)
    columns = rows if b is a else _shapes(b, _SECOND)
    native = price_many(rows, columns, options)
    found = _native.cdist(rows, None if b is a else columns, native, normalized)
    return found.reshape(len(rows), len(columns))


def pdist(
    trees: Trees, *, normalized: bool = False, **options: Unpack[Options]
) -> NDArray[numpy.float64]:
    """The distance from each tree to each later one, in SciPy's condensed form.

    Costs that depend on the direction give a `CostWarning`, since only one direction is there.
    """
    shapes = _shapes(trees)
    native = price_many(shapes, shapes, options)
    costs = native.get("costs")
    if isinstance(costs, _native.Costs) and len(shapes) > 1 and not costs.is_symmetric():
        message = (
            "these costs depend on the direction, and pdist gives only the distance from each "
            "tree to a later one; cdist(trees, trees) gives both"
        )
        warn([message], CostWarning)
    return _native.pdist(shapes, native, normalized)


def cpdist(
    a: Trees, b: Trees, *, normalized: bool = False, **options: Unpack[Options]
) -> NDArray[numpy.float64]:
    """The distances of corresponding pairs: from ``a[i]`` to ``b[i]``, for each i."""
    rows = _shapes(a)
    columns = rows if b is a else _shapes(b, _SECOND)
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
    columns = None if b is None else rows if b is a else _shapes(b, _SECOND)
    native = price_many(rows, rows if columns is None else columns, options)
    arrays, strands = _native.join(rows, columns, native, normalized, shard)
    matches = Matches(*arrays)
    matches.reverse_complement = strands
    return matches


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
    columns = None if trees is None else rows if trees is queries else _shapes(trees, _SECOND)
    native = price_many(rows, rows if columns is None else columns, options)
    found, distances, strands = _native.nearest(rows, columns, native, normalized, k)
    neighbours = Neighbours(found.reshape(-1, k), distances.reshape(-1, k))
    neighbours.reverse_complement = None if strands is None else strands.reshape(-1, k)
    return neighbours


def _shapes(trees: Trees, name: str = "the collection") -> list[_native.Shape]:
    if isinstance(trees, Tree | str | bytes | PathLike):
        raise TypeError(
            "expected a collection of trees: put a single tree in a list, "
            "or open a file with urted.read"
        )
    shapes = []
    for number, tree in enumerate(trees):
        try:
            shapes.append(as_tree(tree)._shape)
        except (TypeError, ValueError) as error:
            place = f" (in item {number} of {name})"
            if isinstance(error, UnicodeEncodeError | UnicodeDecodeError):
                error.reason += place
                error.args = (*error.args[:-1], error.reason)
            else:
                error.args = (f"{error}{place}",)
            raise
    return shapes
