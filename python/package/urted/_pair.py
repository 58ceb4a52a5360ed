"""The distance between two trees."""

from __future__ import annotations

from typing import TYPE_CHECKING

from . import _native
from ._costs import price_pair
from ._options import Options
from ._tree import Tree, TreeLike, as_pair
from ._typing import Unpack

if TYPE_CHECKING:
    import numpy
    from numpy.typing import NDArray

_NEED_NO_PRICING = frozenset(["rooted", "mirror", "max_distance"])


def distance(
    a: TreeLike,
    b: TreeLike,
    *,
    normalized: bool = False,
    **options: Unpack[Options],
) -> float:
    """The cost of the cheapest edits that turn `a` into `b`, which are trees or their text.

    It is infinite above `max_distance`, and where the costs allow no edit. `normalized` divides it
    by the cost of deleting all of `a` and inserting all of `b`. See `Options` for the other keywords.

    >>> distance("{{a}{b}{c}}", "{{b}{c}{a}}"), distance("{{a}{b}{c}}", "{{b}{c}{a}}", rooted=True)
    (0.0, 2.0)
    """
    # Small trees take microseconds, so the usual call is spared every needless one.
    if type(a) is not Tree or type(b) is not Tree:
        a, b = as_pair(a, b)
    native = options if _NEED_NO_PRICING.issuperset(options) else price_pair(a, b, options)
    return _native.distance(a._shape, b._shape, native, normalized)


def every_rooting(a: TreeLike, b: TreeLike, **options: Unpack[Options]) -> NDArray[numpy.float64]:
    """The rooted distance from `a` to each rooting of `b`. The least is the unrooted distance.

    Rooting r is where a walk round `b` stands after r steps, and a tree of n edges has 2n. RNA
    with its sequence has one for each base of `b`, which is opened before that base.
    """
    import numpy

    a, b = as_pair(a, b)
    return numpy.array(_native.every_rooting(a._shape, b._shape, price_pair(a, b, options)))
