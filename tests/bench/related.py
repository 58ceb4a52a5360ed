#!/usr/bin/env python3
"""Writes pairs of related trees: edited modules, two versions of a file, and RNA."""

import argparse
import ast
import csv
import random
import re
import subprocess
from pathlib import Path

import modules
from measure import PROJECT

SIZES = (1000, 2000, 4000, 8000)
PERCENTAGES = (5, 10, 20)
FEWEST_NODES = 300
"""Smaller versions of a file take too little time to tell."""
BASES = {".": "{%s}", "(": "{h{%s}{h", ")": "}{%s}}"}
STRUCTURES = str.maketrans({".": "{U}", "(": "{P", ")": "}"})


def write_pair(folder: Path, name: str, a: str, b: str) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for side, tree in (("a", a), ("b", b)):
        (folder / f"{name}.{side}.tree").write_text(tree + "\n", encoding="utf-8")


def subtree_end(marks: list[str], start: int) -> int:
    """The index of the mark that closes the node which opens at `start`."""
    end, depth = start, 1
    while depth:
        end += 1
        depth += -1 if marks[end] == "}" else 1
    return end


def edited(tree: str, count: int, draw: random.Random) -> str:
    """The tree after so many deletions, insertions and relabellings below its root."""
    marks: list[str] = re.findall(r"\{[^{}]*|\}", tree)
    labels = [mark for mark in marks if mark != "}"]
    for _ in range(count):
        start = draw.randrange(1, len(marks) - 1)
        while marks[start] == "}":
            start = draw.randrange(1, len(marks) - 1)
        kind = draw.choice(("delete", "insert", "relabel"))
        if kind == "relabel":
            marks[start] = draw.choice(labels)
        elif kind == "delete":
            del marks[subtree_end(marks, start)], marks[start]
        else:
            end = start
            while marks[end] != "}" and draw.random() < 0.5:
                end = subtree_end(marks, end) + 1
            marks[start:end] = [draw.choice(labels), *marks[start:end], "}"]
    return "".join(marks)


def write_edited(
    folder: Path,
    seed: int,
    sizes: tuple[int, ...] = SIZES,
    percentages: tuple[float, ...] = PERCENTAGES,
) -> None:
    trees, draw = modules.library_trees(), random.Random(seed)
    for size in sizes:
        tree = draw.choice(modules.of_size(trees, size))
        for share in percentages:
            other = edited(tree, round(tree.count("{") * share / 100), draw)
            write_pair(folder, f"edited-{size}-{share:02}", tree, other)


def write_versions(folder: Path, old: str, new: str) -> None:
    """This project's Python files that changed between two commits."""

    def git(*words: str) -> bytes:
        return subprocess.check_output(["git", *words], cwd=PROJECT)

    changed = git("diff", "--name-only", "--diff-filter=M", old, new, "--", "*.py")
    for path in changed.decode().splitlines():
        a, b = (
            modules.notation(ast.parse(git("show", f"{commit}:{path}")))
            for commit in (old, new)
        )
        if a != b and min(a.count("{"), b.count("{")) >= FEWEST_NODES:
            write_pair(folder, Path(path).stem.strip("_"), a, b)


def write_rna(folder: Path, source: Path, has_bases: bool) -> None:
    """The pairs of `source`/pairs.tsv, whose columns `a` and `b` name records of its `.dbn` files."""
    trees = {}
    for path in sorted(source.glob("*.dbn")):
        for record in path.read_text().split(">")[1:]:
            header, sequence, structure = record.split("\n")[:3]
            marks = zip(sequence, structure, strict=True)
            text = "".join(BASES[mark] % base for base, mark in marks)
            text = text if has_bases else structure.translate(STRUCTURES)
            trees[header.split()[0]] = "{" + text + "}"
    with (source / "pairs.tsv").open() as table:
        for number, row in enumerate(csv.DictReader(table, delimiter="\t"), 1):
            name = f"{row['kind']}-{number:02}"
            write_pair(folder, name, trees[row["a"]], trees[row["b"]])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("folder", type=Path, help="gets a folder for each group")
    add("--seed", type=int, default=1, help="another gives other modules and edits")
    add("--versions", nargs=2, metavar="COMMIT")
    add("--sequences", type=Path, metavar="FOLDER", help="has pairs.tsv and *.dbn")
    arguments = parser.parse_args()
    write_edited(arguments.folder / "edited", arguments.seed)
    if arguments.versions:
        write_versions(arguments.folder / "versions", *arguments.versions)
    if arguments.sequences:
        write_rna(arguments.folder / "sequences", arguments.sequences, True)
        write_rna(arguments.folder / "structures", arguments.sequences, False)
