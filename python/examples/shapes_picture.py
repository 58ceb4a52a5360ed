"""Two silhouettes with their skeletons, as SVG. Parts that match have one colour."""

from __future__ import annotations

import cmath
from collections.abc import Sequence
from xml.sax.saxutils import escape

import numpy

import urted
from shapes_outline import Points
from shapes_skeleton import Shape

PANEL = 420
MARGIN = 20
HEADING = 30
UNMATCHED = "#888888"
# From Paul Tol's schemes for colour-blind readers. They repeat in a shape with more branches.
COLOURS = [
    "#0077bb",
    "#ee7733",
    "#009988",
    "#cc3311",
    "#33bbee",
    "#ee3377",
    "#332288",
    "#999933",
    "#aa4499",
    "#ddcc77",
    "#882255",
    "#117733",
]


def draw(a: Shape, b: Shape, alignment: urted.Alignment) -> str:
    """A piece of `a` has the colour of its branch, and so has its partner. `b` is turned to fit."""
    # Node 0 is the root, which is no piece.
    pairs = [(a.pieces[i - 1], b.pieces[j - 1]) for i, j in alignment.pairs if i and j]
    branches = sorted({piece.branch for piece, _ in pairs})
    colours = {
        piece: COLOURS[branches.index(pair[0].branch) % len(COLOURS)]
        for pair in pairs
        for piece in pair
    }

    def reflected(points: Points) -> Points:
        return points.conj() if alignment.mirrored else points

    agreement = sum(one.path.mean() * reflected(other.path).mean().conj() for one, other in pairs)
    turn = cmath.exp(1j * cmath.phase(agreement))
    outlines = [a.outline, turn * reflected(b.outline)]
    extents = [numpy.ptp(part) for outline in outlines for part in (outline.real, outline.imag)]
    scale = (PANEL - 2 * MARGIN) / max(extents)
    height = max(extents[1::2]) * scale + 2 * MARGIN

    def on_page(side: int, points: Points) -> str:
        x, y = outlines[side].real, outlines[side].imag
        middle = complex(x.min() + x.max(), y.min() + y.max()) / 2
        placed = ((turn * reflected(points) if side else points) - middle).conj() * scale
        return _coordinates(placed + complex((side + 0.5) * PANEL, HEADING + height / 2))

    elements = []
    for side, shape in enumerate([a, b]):
        title = shape.name + (" (mirrored)" if side and alignment.mirrored else "")
        title = escape("".join(letter if letter.isprintable() else "?" for letter in title))
        elements.append(f'<text x="{(side + 0.5) * PANEL}" y="{HEADING - 8}">{title}</text>')
        elements.append(
            f'<polygon points="{on_page(side, shape.outline)}" fill="#eeeeee" stroke="#444444"/>'
        )
        for piece in shape.pieces:
            colour, width = (colours[piece], 5) if piece in colours else (UNMATCHED, 1.5)
            elements.append(
                f'<polyline points="{on_page(side, piece.path)}" fill="none" '
                f'stroke="{colour}" stroke-width="{width}"/>'
            )
    return _page(elements, HEADING + height)


def _coordinates(points: Points) -> str:
    """A point that would be drawn within a pixel or two of the last is left out."""
    cells = numpy.round(points / 2)
    is_new = numpy.r_[True, cells[1:-1] != cells[:-2], True]
    return " ".join(f"{point.real:.1f},{point.imag:.1f}" for point in points[is_new])


def _page(elements: Sequence[str], height: float) -> str:
    start = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{2 * PANEL}" height="{height:.0f}" '
        f'viewBox="0 0 {2 * PANEL} {height:.0f}" font-family="sans-serif" text-anchor="middle" '
        'stroke-linecap="round" stroke-linejoin="round">'
    )
    ground = '<rect width="100%" height="100%" fill="white"/>'
    return "\n".join([start, ground, *elements, "</svg>\n"])
