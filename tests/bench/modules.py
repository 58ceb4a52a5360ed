#!/usr/bin/env python3
"""Writes pairs of syntax trees of unrelated modules of this Python's standard library.

A node's label is its class, and after a colon its identifier if it has one. Nodes that only say
whether a name is read or written are left out.
"""

import argparse
import ast
import random
import sysconfig
import warnings
from pathlib import Path

SIZES = (165, 250, 400, 600, 1000, 1500, 2000, 3000, 4000)
"""The most nodes in the trees of each pair. They have at least 10/11 as many."""
IDENTIFIERS = ("id", "attr", "arg", "name")
LEFT_OUT = {"site-packages", "test", "tests", "idle_test", "encodings"}
"""Folders that not every installation has, or whose modules are copies of one template."""
MOST_BYTES = 100_000
"""Larger sources have more nodes than any pair needs."""


def notation(root: ast.AST) -> str:
    """The tree in bracket notation."""
    text: list[str] = []
    waiting: list[ast.AST | None] = [root]
    while waiting:
        node = waiting.pop()
        if node is None:
            text.append("}")
        elif not isinstance(node, ast.expr_context):
            text.append("{" + type(node).__name__)
            for field in IDENTIFIERS:
                identifier = getattr(node, field, None)
                if isinstance(identifier, str) and identifier.isascii():
                    text.append(":" + identifier)
            waiting += [None, *reversed(list(ast.iter_child_nodes(node)))]
    return "".join(text)


def library_trees() -> list[str]:
    library, trees = Path(sysconfig.get_path("stdlib")), []
    for source in sorted(library.rglob("*.py")):
        is_wanted = LEFT_OUT.isdisjoint(source.relative_to(library).parts)
        if is_wanted and source.stat().st_size <= MOST_BYTES:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                trees.append(notation(ast.parse(source.read_bytes())))
    return trees


def of_size(trees: list[str], size: int) -> list[str]:
    return sorted({tree for tree in trees if size / 1.1 <= tree.count("{") <= size})


def write_pairs(folder: Path, seed: int) -> None:
    trees, draw = library_trees(), random.Random(seed)
    folder.mkdir(parents=True, exist_ok=True)
    for size in SIZES:
        for side, tree in zip("ab", draw.sample(of_size(trees, size), 2), strict=True):
            path = folder / f"module-{size}.{side}.tree"
            path.write_text(tree + "\n", encoding="utf-8")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument(
        "--seed", type=int, default=1, help="another gives other modules"
    )
    arguments = parser.parse_args()
    write_pairs(arguments.folder, arguments.seed)
