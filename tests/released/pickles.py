"""What a release pickled must open whole.

    pickles.py write FILE    with the release installed, once
    pickles.py check FILE    with today's package

The file holds objects of every kind that the release could pickle, beside what the release saw in
them, as plain values.
"""

import pickle
import sys
from pathlib import Path
from typing import Any

import urted
from urted.compat import apted, zss
from urted.compat.apted.helpers import Tree

SAMPLES = Path(__file__).parents[2] / "cli" / "samples"
FILES = ["animals.nex", "animals.nwk", "figures.csv", "gardens.tree", "rings.dbn"]


def samples() -> list[Any]:
    nested: Any = [[], [[]]]
    trees = [tree for name in FILES for tree in urted.read(SAMPLES / name)]
    trees += [
        urted.Tree(">hairpin\nGGAAACCA\n((...))."),
        urted.Tree("3 short\n1 G 0 2 3 1\n2 A 1 3 0 2\n3 C 2 0 1 3\n"),
        urted.Tree("((a:1,é:2)x:0.5,c:3)r;", keep_root=True),
        urted.Tree.from_parents([2, 2, -1, 0], [1.5, ("x", 2), None, b"y"], weights=[1, 2, 3, 4]),
        urted.Tree.from_objects(nested, children=iter, label=len, name="objects"),
        urted.Tree.from_coordinates([(0, 0), (0, 2), (3, 0)], [(0, 1), (2, 0)], ["n", "e"], root=1),
        urted.Tree.from_parents([]),
    ]
    alignment = urted.align("((...)).", "(....)", costs="rna")
    return [
        *trees,
        urted.join(trees[:3], max_distance=9),
        urted.nearest(trees[:3], k=3),
        alignment.rna(),
        *alignment.script,
        Tree.from_text("{a{b}{c}}"),
        apted.PerEditOperationConfig(1, 2, 0.5),
        apted.APTED(Tree.from_text("{a{b}{c}}"), Tree.from_text("{x{c}}")),
        zss.Node("a", [zss.Node("b")]),
        zss.Operation(zss.Operation.remove, zss.Node("a")),
    ]


def observe(thing: Any) -> Any:
    if isinstance(thing, urted.Tree):
        probe = "{{a}{U}{P{U}}}"
        distances = [
            urted.distance(thing, probe, rooted=rooted, costs=costs)
            for rooted in (False, True)
            for costs in ("unit", "weights")
        ]
        rounded = [round(distance, 6) for distance in distances]
        return thing.name, thing.labels, thing.parents, thing.weights, rounded, rna_rows(thing)
    if isinstance(thing, tuple):
        return [part.tolist() if hasattr(part, "tolist") else part for part in thing]
    if isinstance(thing, apted.Config):
        return apted.APTED(Tree("a"), Tree("b"), thing).compute_edit_distance()
    if isinstance(thing, apted.APTED):
        return thing.compute_edit_distance()
    return str(thing)


def rna_rows(tree: urted.Tree) -> Any:
    """The structure and the sequence, if the tree remembers any."""
    try:
        rows = urted.align(tree, tree, rooted=True).rna()
    except ValueError:
        return None
    return rows.structures, rows.sequences


def main(action: str, path: Path) -> None:
    if action == "write":
        stored = [(pickle.dumps(thing, 4), observe(thing)) for thing in samples()]
        path.write_bytes(pickle.dumps(stored, 4))
        return
    stored = pickle.loads(path.read_bytes())
    for data, seen in stored:
        thing = pickle.loads(data)
        for found in map(observe, [thing, pickle.loads(pickle.dumps(thing))]):
            if found != seen:
                sys.exit(f"the release saw {seen}, and today's package sees {found}")
    print(f"{len(stored)} pickles open whole")


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
