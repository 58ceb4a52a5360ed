"""Measures the installed package against apted, zss and the C library, and prints a table.

    python python/bench/run.py [--library build/liburted.a] [PART...]

The trees are syntax trees from this Python's standard library. Both sides of a row run in turn in
this process, on one thread, and must give the same results. Each time is the median of the rounds.
"""

import argparse
import ast
import ctypes
import os
import subprocess
import sysconfig
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice, pairwise
from math import isclose
from pathlib import Path
from random import Random
from statistics import geometric_mean, median
from time import perf_counter
from typing import Any

import apted
import zss

import urted
import urted.compat.apted
import urted.compat.zss
from urted.compat.apted.helpers import Tree

HERE = Path(__file__).resolve().parent
PAIRS = 3
# A few small trees stay in the processor's cache from call to call, and many do not.
FEW_TREES, MANY_TREES = 40, 480
# The fast side of a row is cheap, so it runs more often.
ROUNDS, SLOW_ROUNDS = 15, 1

Job = Callable[[], float]


def syntax_tree(node: ast.AST) -> Tree:
    names = [getattr(node, field, None) for field in ("id", "attr", "arg", "name")]
    label = ":".join([type(node).__name__, *(name for name in names if isinstance(name, str))])
    below = [
        child for child in ast.iter_child_nodes(node) if not isinstance(child, ast.expr_context)
    ]
    return Tree(label, *map(syntax_tree, below))


def syntax_trees(kind: type[ast.AST], least: int, most: int) -> Iterator[Tree]:
    for path in sorted(Path(sysconfig.get_path("stdlib")).glob("*.py")):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, kind):
                tree = syntax_tree(node)
                if least <= tree.bracket().count("{") <= most:
                    yield tree


def timed(job: Job, rounds: int) -> tuple[float, float]:
    """The median seconds, and the result."""
    times = []
    for _ in range(rounds):
        start = perf_counter()
        result = job()
        times.append(perf_counter() - start)
    return median(times), result


def report(title: str, jobs: list[tuple[Job, Job]]) -> None:
    """Prints a row for pairs of jobs: the original's and ours."""
    slow, fast = [], []
    for theirs, ours in jobs:
        (their_time, right), (our_time, found) = timed(theirs, SLOW_ROUNDS), timed(ours, ROUNDS)
        if not isclose(found, right, abs_tol=1e-9):
            raise SystemExit(f"{title}: urted gives {found}, and the original {right}")
        slow.append(their_time)
        fast.append(our_time)
    ratios = [theirs / ours for theirs, ours in zip(slow, fast, strict=True)]
    times = " | ".join(f"{1e3 * geometric_mean(side):.2f} ms" for side in (slow, fast))
    print(f"| {title} | {times} | {geometric_mean(ratios):.0f} times, at least {min(ratios):.0f} |")


def indel(node: Tree) -> float:
    return 1 if node.children else 2


def relabel(old: Tree, new: Tree) -> float:
    return 0 if old.name == new.name else 1 if old.name[:4] == new.name[:4] else 2


def apted_default(module: Any, a: Tree, b: Tree) -> Any:
    return module.APTED(a, b).compute_edit_distance()


def apted_functions(module: Any, a: Tree, b: Tree) -> Any:
    config = module.Config()
    config.delete, config.insert, config.rename = indel, indel, relabel
    return module.APTED(a, b, config).compute_edit_distance()


def zss_default(module: Any, a: Tree, b: Tree) -> Any:
    return module.simple_distance(a, b, get_label=lambda node: node.name)


def zss_functions(module: Any, a: Tree, b: Tree) -> Any:
    return module.distance(a, b, module.Node.get_children, indel, indel, relabel)


def stand_in(name: str, original: Any, recipes: list[Callable[..., Any]]) -> None:
    trees = list(islice(syntax_trees(ast.FunctionDef, 190, 210), 2 * PAIRS))
    pairs = list(zip(trees[::2], trees[1::2], strict=True))
    ours = getattr(urted.compat, name)
    for costs, recipe in zip(["default costs", "Python cost functions"], recipes, strict=True):
        jobs: list[tuple[Job, Job]] = [
            (partial(recipe, original, *pair), partial(recipe, ours, *pair)) for pair in pairs
        ]
        report(f"`compat.{name}`, {costs}", jobs)


def small_calls(library: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        built = Path(folder) / "c_calls.so"
        flags = ["-O2", "-Wall", "-Wextra", "-Werror", "-shared", "-fPIC"]
        sources = [f"-I{HERE.parents[1] / 'include'}", str(HERE / "c_calls.c"), str(library)]
        subprocess.run([os.environ.get("CC", "cc"), *flags, *sources, "-o", built], check=True)
        c = ctypes.CDLL(str(built))
    c.prepare.restype, c.sum_distances.restype = ctypes.c_void_p, ctypes.c_double
    texts = [tree.bracket() for tree in islice(syntax_trees(ast.stmt, 20, 20), MANY_TREES)]
    trees = [(c.prepare(text.encode()), urted.Tree(text)) for text in texts]
    few = Random(1).choices(trees[:: MANY_TREES // FEW_TREES], k=len(trees))
    time_calls(f"{FEW_TREES} prepared 20-edge trees", c, few)
    time_calls(f"{len(trees)} prepared 20-edge trees", c, trees)


def time_calls(title: str, c: ctypes.CDLL, trees: list[tuple[int, urted.Tree]]) -> None:
    """Compares each tree with the next. A tree is given as C's pointer and as Python's object."""
    prepared = (ctypes.c_void_p * len(trees))(*(pointer for pointer, _ in trees))
    pairs, distance = list(pairwise(tree for _, tree in trees)), urted.distance
    jobs: dict[str, Job] = {
        "unrooted": lambda: sum([distance(a, b) for a, b in pairs]),
        "rooted": lambda: sum([distance(a, b, rooted=True) for a, b in pairs]),
    }
    for mode, job in jobs.items():
        in_c = partial(c.sum_distances, prepared, len(trees), mode == "rooted")
        rounds = [(timed(in_c, 1), timed(job, 1)) for _ in range(4 * ROUNDS)]
        if any(right != found for (_, right), (_, found) in rounds):
            raise SystemExit(f"{mode}: Python and C disagree")
        c_time, our_time = (
            1e6 * median(time for time, _ in side) / len(pairs)
            for side in zip(*rounds, strict=True)
        )
        print(
            f"| {title}, {mode}, against C | {c_time:.2f} µs | {our_time:.2f} µs"
            f" | {our_time - c_time:+.2f} µs |"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help="apted, zss or calls; all by default")
    parser.add_argument("--library", type=Path, help="a release build of liburted.a, for calls")
    arguments = parser.parse_args()
    parts: dict[str, Callable[[], None] | None] = {
        "apted": partial(stand_in, "apted", apted, [apted_default, apted_functions]),
        "zss": partial(stand_in, "zss", zss, [zss_default, zss_functions]),
        "calls": arguments.library and partial(small_calls, arguments.library),
    }
    if not parts.keys() >= set(arguments.parts):
        parser.error(f"the parts are {', '.join(parts)}")
    print("| Job | Other | urted | Result |\n|---|---|---|---|")
    for name in arguments.parts or parts:
        if part := parts[name]:
            part()
        else:
            print(f"| {name} | | | skipped, for want of its input: see --help |")


if __name__ == "__main__":
    main()
