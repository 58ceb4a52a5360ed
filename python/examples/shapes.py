"""Finds similar silhouettes among black-and-white images. It needs scikit-image and SciPy.

python shapes.py FOLDER [-k 3]                 each image's nearest shapes
python shapes.py A.png B.png --svg pair.svg    one pair, and a picture of what matches
"""

from __future__ import annotations

import argparse
import sys
import warnings
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import urted
from shapes_outline import read_mask, trace
from shapes_picture import draw
from shapes_skeleton import COMPARISON, Shape, describe

ENDINGS = {".bmp", ".gif", ".jpeg", ".jpg", ".pbm", ".pgm", ".png", ".ppm", ".tif", ".tiff"}


def images(folder: Path) -> list[Path]:
    return sorted(path for path in folder.iterdir() if path.suffix.lower() in ENDINGS)


def load(paths: Iterable[Path]) -> Iterator[Shape]:
    """The shape of each image that has one. Standard error is told of the others, and of doubts."""
    for path in paths:
        with warnings.catch_warnings(record=True) as doubts:
            warnings.simplefilter("always", UserWarning)
            try:
                shape = describe(trace(read_mask(path)), path.name)
            except ValueError as error:
                print(f"{path}: left out, since {error}", file=sys.stderr)
                continue
        for doubt in doubts:
            print(f"{path}: warning: {doubt.message}", file=sys.stderr)
        yield shape


def print_nearest(shapes: Sequence[Shape], k: int) -> None:
    trees = [shape.tree for shape in shapes]
    options: urted.Options = {**COMPARISON, "workers": -1}
    found = urted.nearest(trees, k=min(k, len(trees) - 1), normalized=True, **options)
    for shape, others, distances in zip(shapes, found.tree, found.distance, strict=True):
        cells = (f"{shapes[i].name} ({far:.3f})" for i, far in zip(others, distances, strict=True))
        print(shape.name, *cells, sep="\t")


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("paths", type=Path, nargs="+", metavar="PATH", help="images or folders")
    parser.add_argument("-k", type=int, default=3, help="how many neighbours to print")
    parser.add_argument("--svg", type=Path, metavar="FILE", help="draw the two images here")
    args = parser.parse_args(arguments)
    if args.k < 1:
        parser.error("-k must be at least 1")
    for path in args.paths:
        if not path.exists():
            parser.error(f"there is no file or folder {path}")
    paths = [image for path in args.paths for image in (images(path) if path.is_dir() else [path])]
    if args.svg and len(paths) != 2:
        parser.error(f"--svg draws two images, not {len(paths)}")
    shapes = list(load(paths))
    if len(shapes) < 2:
        sys.exit(f"two shapes are needed, but the images gave {len(shapes)}")
    print_nearest(shapes, args.k)
    if args.svg:
        a, b = shapes
        picture = draw(a, b, urted.align(a.tree, b.tree, **COMPARISON))
        args.svg.write_text(picture, encoding="utf-8")


if __name__ == "__main__":
    main()
