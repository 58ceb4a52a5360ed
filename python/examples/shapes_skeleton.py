"""The recipe: a skeleton in pieces of equal size, each with numbers that ignore its direction."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

import numpy

import urted
from shapes_axis import Branch, Numbers, medial_axis, points_at, preorder
from shapes_outline import Points, normalise

PIECES = 50
# A bump of the outline gets a branch if the way round it is this much longer than the way across.
LEAST_DETOUR = 0.04
# The outline's bend at a point is measured over this share of the outline on either side.
BEND_REACH = 0.04

COMPARISON: urted.Options = {
    "costs": "features",
    # As in `features`. To delete or insert a piece costs 1.
    "feature_scales": [6, 3, 5, 1, 0.4, 0.4],
    "mirror": True,
}


@dataclass(eq=False)
class Piece:
    path: Points
    # The place of its branch in preorder.
    branch: int


@dataclass
class Shape:
    name: str
    outline: Points
    axis: list[Branch]
    # Piece i is node i + 1 of the tree.
    pieces: list[Piece]
    tree: urted.Tree


def features(outline: Points, branch: Branch) -> Numbers:
    """A row for each step of a branch. The unit of length is the square root of the shape's area."""
    centres = (branch.centres[1:] + branch.centres[:-1]) / 2
    one, other = branch.contacts.T - centres
    cut_off = abs(branch.places[:, 1] - branch.places[:, 0])
    before, after = (points_at(outline, branch.places + way) for way in (-BEND_REACH, BEND_REACH))
    bends = numpy.angle((after - branch.contacts) * (branch.contacts - before).conj())
    return numpy.column_stack(
        [
            abs(one),  # the radius
            abs(centres),  # the distance from the centroid
            numpy.minimum(cut_off, 1 - cut_off),  # the share of the outline that it cuts off
            abs(numpy.angle(one * other.conj())),  # the angle between its contacts
            numpy.sort(bends),  # the outline's bends at those, the lesser first
        ]
    )


def means_of_pieces(rows: Numbers, way: Numbers, cuts: Numbers) -> Numbers:
    """The mean row between each two cuts, where row i holds from `way[i]` to `way[i + 1]`."""
    sums = numpy.vstack([0 * rows[0], (rows * numpy.diff(way)[:, None]).cumsum(axis=0)])
    at_cuts = numpy.column_stack([numpy.interp(cuts, way, column) for column in sums.T])
    return numpy.diff(at_cuts, axis=0) / numpy.diff(cuts)[:, None]


def describe(outline: Points, name: str = "") -> Shape:
    """The shape within a closed outline of any size, place and direction."""
    outline = normalise(outline)
    axis = medial_axis(outline, LEAST_DETOUR)
    branches = list(preorder(axis))
    # No step is quite without length, though those of a disc all lie at its centre.
    steps = [abs(numpy.diff(branch.centres)) + 1e-9 for _, branch in branches]
    ways = [numpy.append(0, lengths.cumsum()) for lengths in steps]
    piece_length = sum(way[-1] for way in ways) / PIECES

    parents, pieces = [-1], []
    rows = [numpy.zeros(features(outline, axis[0]).shape[1])]
    last_nodes = {-1: 0}
    for place, ((parent, branch), way) in enumerate(zip(branches, ways, strict=True)):
        # A short branch between two forks vanishes, but one to a tip stays.
        count = max(round(way[-1] / piece_length), 0 if branch.branches else 1)
        cuts = numpy.linspace(0, way[-1], count + 1)
        rows.extend(means_of_pieces(features(outline, branch), way, cuts))
        node = last_nodes[parent]
        for start, end in pairwise(cuts):
            path = numpy.interp(numpy.linspace(start, end, 6), way, branch.centres)
            pieces.append(Piece(path, place))
            parents.append(node)
            node = len(pieces)
        last_nodes[place] = node
    tree = urted.Tree.from_parents(parents, features=numpy.array(rows), name=name)
    return Shape(name, outline, axis, pieces, tree)
