"""The exact edit distance between ordered trees, unrooted or rooted.

>>> import urted
>>> urted.distance("(.(...).)", "......", costs="rna")
3.0

Trees are compared unrooted unless ``rooted=True``, which gives the distance of APTED and of Zhang
and Shasha. `Options` lists the keywords that all comparisons take.
"""

from ._alignment import Alignment, RnaRows, Step, align
from ._many import Matches, Neighbours, cdist, cpdist, join, nearest, pdist
from ._native import __version__
from ._options import Options
from ._pair import distance, every_rooting
from ._teds import teds, teds_pairs
from ._tree import Tree, read
from ._warnings import CostWarning, ReadWarning

__all__ = [
    "Alignment",
    "CostWarning",
    "Matches",
    "Neighbours",
    "Options",
    "ReadWarning",
    "RnaRows",
    "Step",
    "Tree",
    "__version__",
    "align",
    "cdist",
    "cpdist",
    "distance",
    "every_rooting",
    "join",
    "nearest",
    "pdist",
    "read",
    "teds",
    "teds_pairs",
]
