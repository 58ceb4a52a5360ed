"""The peers from PyPI, each as a command: peers.py NAME A.tree B.tree RUNS.

Like any peer, it prints `DISTANCE SECONDS` after each rooted run. The time covers the
library's call alone; the trees are already in the form that it takes.
"""

import re
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path


@dataclass
class Tree:
    """Nodes in preorder. The parent of the root is -1."""

    parents: list[int]
    labels: list[str]

    def children(self) -> list[list[int]]:
        children: list[list[int]] = [[] for _ in self.parents]
        for node, parent in enumerate(self.parents[1:], 1):
            children[parent].append(node)
        return children


def read_tree(path: Path) -> Tree:
    tree, above = Tree([], []), -1
    for token in re.findall(r"\{(?:\\.|[^\\{}])*|\}", path.read_text(encoding="utf-8")):
        if token == "}":
            above = tree.parents[above]
        else:
            tree.parents.append(above)
            tree.labels.append(token[1:])
            above = len(tree.labels) - 1
    return tree


def is_rna(path: Path) -> bool:
    """Whether the tree is one of base pairs `P` and unpaired bases `U` under a bare root."""
    return (
        re.fullmatch(r"\{(\{U\}|\{P|\})+", path.read_text("utf-8").strip()) is not None
    )


def x_ted(a: Path, b: Path) -> Callable[[], float]:
    compute, x, y = import_module("xted").x_ted_compute, read_tree(a), read_tree(b)
    return lambda: float(
        compute(x.parents, x.labels, y.parents, y.labels, num_threads=1)
    )


def edist(a: Path, b: Path) -> Callable[[], float]:
    compute, x, y = import_module("edist.ted").standard_ted, read_tree(a), read_tree(b)
    arguments = (x.labels, x.children(), y.labels, y.children())
    return lambda: float(compute(*arguments))


def vienna(a: Path, b: Path) -> Callable[[], float]:
    """Under RNAdistance's costs, the only ones that it has."""
    rna = import_module("RNA")

    def tree(path: Path) -> object:
        nodes = path.read_text("utf-8").strip()[1:-1]
        structure = nodes.replace("{U}", ".").replace("{P", "(").replace("}", ")")
        return rna.make_tree(rna.expand_Full(structure))

    x, y = tree(a), tree(b)
    return lambda: float(rna.tree_edit_distance(x, y))


PEERS = {"x-ted": x_ted, "edist": edist, "ViennaRNA": vienna}


def warm_up(name: str) -> None:
    """A first call may import further modules, which is no part of a comparison."""
    with tempfile.TemporaryDirectory() as folder:
        tiny = Path(folder, "tiny.tree")
        tiny.write_text("{{P{U}}{U}}", encoding="utf-8")
        PEERS[name](tiny, tiny)()


def main() -> None:
    name, a, b, runs = sys.argv[1:]
    compare = PEERS[name](Path(a), Path(b))
    warm_up(name)
    print("ready", flush=True)
    for _ in range(int(runs)):
        start = time.perf_counter()
        distance = compare()
        print(distance, time.perf_counter() - start, flush=True)


if __name__ == "__main__":
    main()
