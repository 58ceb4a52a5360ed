"""The keywords that all comparisons take."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from os import PathLike
from typing import TYPE_CHECKING, Any, Literal, SupportsFloat, TypedDict

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


class Options(TypedDict, total=False):
    """The keywords that all comparisons take. They are named as on the command line.

    rooted
        Keep the roots as given: the classic tree edit distance. The default is False.
    mirror
        Also try the second tree's reflection, and take the nearer.
    both_strands
        RNA with its sequence: also try the second molecule's reverse complement.
    sort_children
        Put each node's children in a standard order first. Trees that differ only in that order
        are then at distance 0; for others it is an upper bound on the unordered distance.
    costs
        "unit" (the default), "rna", "rna-sequence", "rna-curated", "weights", "features", the path
        of a cost file, or costs by label as
        ``{"delete": {label: cost}, "insert": {label: cost}, "relabel": {(old, new): cost}}``.
    delete_cost, insert_cost, relabel_cost
        A number, a function of the labels, or for one pair of trees an array by node. Equal labels
        match for free under a number. A number also prices what `costs` does not list.
    bond_cost
        RNA with its sequence: the cost of half a bond. The three before are then those of bases.
    feature_scales
        Under "features": a factor for each feature.
    by_node
        Give the cost functions nodes in place of labels. For one pair of trees only.
    max_distance
        Give infinity in place of a larger distance, which saves work.
    max_memory
        The cap on all workspaces together: bytes, or a size such as "2GiB".
    algorithm, kernel
        The method and the instruction set. All give the same distance.
    workers
        The number of threads, 1 by default. -1 means all cores.
    progress
        Called on the calling thread with the work done and the work planned. Raise to stop.
    """

    rooted: bool
    mirror: bool
    both_strands: bool
    sort_children: bool
    costs: str | PathLike[str] | Mapping[str, Mapping[Any, float]]
    delete_cost: Callable[[Any], SupportsFloat] | ArrayLike | None
    insert_cost: Callable[[Any], SupportsFloat] | ArrayLike | None
    relabel_cost: Callable[[Any, Any], SupportsFloat] | ArrayLike | None
    bond_cost: float | None
    feature_scales: ArrayLike | None
    by_node: bool
    max_distance: float | None
    max_memory: int | str | None
    algorithm: Literal["auto", "cubic", "loglog", "klein", "demaine", "zhang-shasha"]
    kernel: Literal["auto", "portable", "sse2", "avx2", "avx512", "neon"]
    workers: int
    progress: Callable[[int, int], object] | None
