"""The medial axis of an outline, as a tree in the plane.

The circles round the Delaunay triangles of points on the outline touch it from within, so their
centres lie on the axis. Two triangles that share a *chord* are one step apart on it.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy
from numpy.typing import NDArray
from scipy.spatial import Delaunay

from shapes_outline import Points

Numbers = NDArray[numpy.float64]

SAMPLES = 500
MOST_REFINEMENTS = 12


@dataclass
class Branch:
    """The axis from one fork or tip to the next."""

    # The centres of its circles, one more than it has steps.
    centres: Points
    # For each step, a row with the two ends of its chord.
    contacts: Points
    # For each step, how far round the outline those two lie, from 0 to 1.
    places: Numbers
    # What leaves its far end, anticlockwise.
    branches: list[Branch] = field(default_factory=list)


def preorder(branches: list[Branch]) -> Iterator[tuple[int, Branch]]:
    """Each branch after the place of its parent in this order, which is -1 at the top."""
    pending, place = [(-1, branch) for branch in reversed(branches)], 0
    while pending:
        yield (last := pending.pop())
        pending += [(place, branch) for branch in reversed(last[1].branches)]
        place += 1


def points_at(outline: Points, places: Numbers) -> Points:
    """The points that lie these shares of the way round."""
    closed = numpy.append(outline, outline[0])
    way = numpy.append(0, abs(numpy.diff(closed)).cumsum())
    points: Points = numpy.interp(places % 1 * way[-1], way, closed)
    return points


def triangulate(outline: Points) -> tuple[Points, Numbers, NDArray[numpy.intp]]:
    """Points on an anticlockwise outline, how far round it they lie, and the triangles within."""
    places = numpy.arange(SAMPLES) / SAMPLES
    for _ in range(MOST_REFINEMENTS):
        points = points_at(outline, places)
        corners = numpy.sort(Delaunay(numpy.c_[points.real, points.imag]).simplices)
        first, middle, last = corners.T
        # Where the shape or a slit in it is narrow, triangles cross the outline until it has more points.
        is_side = numpy.zeros(len(points), bool)
        is_side[first[middle == first + 1]] = is_side[middle[last == middle + 1]] = True
        is_side[-1] = (last - first == len(points) - 1).any()
        if is_side.all():
            turn = ((points[middle] - points[first]).conj() * (points[last] - points[first])).imag
            return points, places, corners[turn > 1e-14]
        halfway = (places + numpy.append(places[1:], 1)) / 2
        places = numpy.sort(numpy.append(places, halfway[~is_side]))
        if len(places) > 100 * SAMPLES:
            break
    raise ValueError("the outline touches or crosses itself")


def circumcentres(corners: Points) -> Points:
    origin, one, other = corners[:, 0], corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
    across = 2 * (one.conj() * other).imag
    centres: Points = origin + 1j * (abs(other) ** 2 * one - abs(one) ** 2 * other) / across
    return centres


def medial_axis(outline: Points, least_detour: float) -> list[Branch]:
    """The branches round one fork or tip of the axis of an anticlockwise outline.

    A step is kept if the way round the outline between its contacts is `least_detour` longer than
    its chord. The detour only grows from a tip inwards, so what is kept hangs together.
    """
    points, places, triangles = triangulate(outline)
    centres = circumcentres(points[triangles])
    perimeter = abs(outline - numpy.roll(outline, 1)).sum()
    # Each triangle has its sides anticlockwise, so a chord comes once in each direction.
    sides = [[(i, j), (j, k), (k, i)] for i, j, k in triangles.tolist()]
    owners = {side: triangle for triangle, own in enumerate(sides) for side in own}

    def is_kept(start: int, end: int) -> bool:
        share = abs(places[end] - places[start])
        detour = min(share, 1 - share) * perimeter - abs(points[end] - points[start])
        return (end, start) in owners and bool(detour >= least_detour)

    exits = [[side for side in own if is_kept(*side)] for own in sides]
    roots = [triangle for triangle, own in enumerate(exits) if len(own) in (1, 3)]
    if not roots:
        raise ValueError("the outline is too thin or too ragged to have an axis")
    root = max(roots, key=lambda triangle: len(exits[triangle]))

    top: list[Branch] = []
    pending = [(top, exits[root])]
    while pending:
        siblings, chords = pending.pop()
        for chord in chords:
            passed, steps, onward = [owners[chord]], [], [chord]
            while len(onward) == 1:
                steps.append(onward[0])
                entry = onward[0][::-1]
                passed.append(owners[entry])
                own = exits[owners[entry]]
                onward = own[own.index(entry) + 1 :] + own[: own.index(entry)]
            ends = numpy.array(steps)
            siblings.append(Branch(centres[passed], points[ends], places[ends]))
            pending.append((siblings[-1].branches, onward))
    return top
