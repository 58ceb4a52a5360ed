"""Counts the class mates that the recipe finds, beside two simpler comparisons.

    python shapes_score.py FOLDER            an image's class is its name up to a final number
    python shapes_score.py OUTLINES.jsonl    a line is {"class": ..., "outline": [[x, y], ...]}

A shape of a class of n scores a point for each of that class among its n - 1 nearest.
"""

from __future__ import annotations

import argparse
import gzip
import json
import re
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy
from scipy.spatial.distance import squareform

import urted
from shapes import images, load
from shapes_axis import preorder
from shapes_skeleton import COMPARISON, Shape, describe

if TYPE_CHECKING:
    from typing import Unpack  # Python 3.10 lacks it.


def read_classes(path: Path) -> tuple[list[Shape], list[str]]:
    if path.is_dir():
        shapes = list(load(images(path)))
        return shapes, [re.sub(r"[-_ ]*\d*$", "", Path(shape.name).stem) for shape in shapes]
    text = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    records = [json.loads(line) for line in text.splitlines()]
    shapes = [describe(numpy.array(record["outline"]) @ [1, 1j]) for record in records]
    return shapes, [record["class"] for record in records]


def by_lengths(shape: Shape) -> urted.Tree:
    """The skeleton with one edge for each branch, which weighs its length."""
    branches = list(preorder(shape.axis))
    parents = [-1] + [parent + 1 for parent, _ in branches]
    lengths = [0] + [abs(numpy.diff(branch.centres)).sum() for _, branch in branches]
    return urted.Tree.from_parents(parents, weights=lengths)


def class_mates(
    trees: Sequence[urted.Tree], classes: Sequence[str], **options: Unpack[urted.Options]
) -> tuple[int, int]:
    """How many are found, and of how many. A tie goes against the class mate."""
    distances = squareform(urted.pdist(trees, normalized=True, **options))
    numpy.fill_diagonal(distances, numpy.inf)
    are_mates = numpy.equal.outer(classes, classes) & ~numpy.eye(len(trees), dtype=bool)
    found = sum(
        mates[numpy.lexsort([mates, row])[: mates.sum()]].sum()
        for row, mates in zip(distances, are_mates, strict=True)
    )
    return int(found), int(are_mates.sum())


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("path", type=Path)
    shapes, classes = read_classes(parser.parse_args().path)
    pieces, branches = [shape.tree for shape in shapes], [by_lengths(shape) for shape in shapes]
    methods: list[tuple[str, list[urted.Tree], urted.Options]] = [
        ("pieces with features", pieces, COMPARISON),
        ("the same, one rooted run", pieces, {**COMPARISON, "rooted": True}),
        ("branches by weights", branches, {"costs": "weights", "mirror": True}),
    ]
    for title, trees, options in methods:
        options = {**options, "workers": -1}
        print("{}: {} of {}".format(title, *class_mates(trees, classes, **options)), flush=True)


if __name__ == "__main__":
    main()
