#!/usr/bin/env python3
"""Scores how well each way of comparing RNA finds relatives, and aligns them.

A file has three lines for each molecule: a header, the sequence and the structure. The
header is `>NAME CLASS`, and may have a third word. That is either the molecule's row
in a reference alignment of its class, or a subclass such as its species. A query then
does not see its own subclass. Every molecule is opened at a random base.

It needs the Python package.
"""

import argparse
import itertools
import random
import statistics
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy
import urted
from tables import print_table


@dataclass(frozen=True)
class Method:
    title: str
    costs: str
    has_pairs: bool = True
    rooted: bool = False


METHODS = {
    "structure": Method("Structure alone, `rna`", "rna"),
    "sequence": Method("Sequence alone", "rna-sequence", has_pairs=False),
    "rooted": Method("`rna-sequence`, one rooted run", "rna-sequence", rooted=True),
    "rna-sequence": Method("`rna-sequence`", "rna-sequence"),
    "rna-curated": Method("`rna-curated`", "rna-curated"),
}


@dataclass(frozen=True)
class Molecule:
    sequence: str
    structure: str
    group: str
    subgroup: str
    row: str | None
    start: int
    """The base at which it is opened."""

    def tree(self, method: Method) -> urted.Tree:
        # A pair that spans the new opening swaps its parentheses.
        symbols, unclosed = list(self.structure), []
        for base, symbol in enumerate(self.structure):
            if symbol == "(":
                unclosed.append(base)
            elif symbol == ")" and (mate := unclosed.pop()) < self.start <= base:
                symbols[mate], symbols[base] = ")", "("
        sequence, structure = (
            text[self.start :] + text[: self.start]
            for text in (self.sequence, "".join(symbols))
        )
        return urted.Tree.from_rna(sequence, structure if method.has_pairs else None)


def read(path: Path, seed: int) -> Iterator[Molecule]:
    lines = [line for line in path.read_text().splitlines() if line.strip()]
    openings = random.Random(seed)
    for first in range(0, len(lines), 3):
        words = lines[first].split()
        if not words[0].startswith(">") or len(words) < 2 or first + 3 > len(lines):
            raise SystemExit(
                f"{path}: molecule {first // 3 + 1} is not >NAME CLASS, "
                "a sequence and a structure"
            )
        sequence, structure = lines[first + 1].strip(), lines[first + 2].split()[0]
        third = words[2] if len(words) > 2 else ""
        row = third if third.replace("-", "") == sequence else None
        subgroup = third if third and not row else f"molecule {first}"
        start = openings.randrange(len(sequence))
        yield Molecule(sequence, structure, words[1], subgroup, row, start)


def retrieval(molecules: Sequence[Molecule], method: Method, workers: int) -> list[str]:
    """How often the nearest is of the query's class, and the mean average precision."""
    count = len(molecules)
    pairs = [
        (i, j)
        for i, j in itertools.combinations(range(count), 2)
        if molecules[i].subgroup != molecules[j].subgroup
    ]
    trees = [molecule.tree(method) for molecule in molecules]
    rows, columns = numpy.array(pairs).T
    distances = numpy.full((count, count), numpy.nan)
    distances[rows, columns] = distances[columns, rows] = urted.cpdist(
        [trees[row] for row in rows],
        [trees[column] for column in columns],
        costs=method.costs,
        rooted=method.rooted,
        normalized=True,
        workers=workers,
    )
    groups = numpy.array([molecule.group for molecule in molecules])
    # A file lists a class together, so its order must not decide ties.
    shuffler = numpy.random.default_rng(0)
    nearest, precisions = [], []
    for query, row in enumerate(distances):
        others = shuffler.permutation(numpy.flatnonzero(~numpy.isnan(row)))
        others = others[row[others].argsort(kind="stable")]
        hits = groups[others] == groups[query]
        if hits.any():
            nearest.append(hits[row[others] == row[others[0]]].mean())
            precisions.append((hits.cumsum()[hits] / (hits.nonzero()[0] + 1)).mean())
    return [mean(nearest), mean(precisions)]


def columns_of(rows: Sequence[str]) -> Iterator[tuple[int, int]]:
    """The bases that two rows have in one column, each counted along its row."""
    i = j = 0
    for above, below in zip(*rows, strict=True):
        if "-" not in (above, below):
            yield i, j
        i, j = i + (above != "-"), j + (below != "-")


def shares_found(molecules: Sequence[Molecule], method: Method) -> Iterator[float]:
    """For each pair in a reference alignment, the share of its columns that is found."""
    for a, b in itertools.combinations(molecules, 2):
        if a.group != b.group or not a.row or not b.row:
            continue
        rows = urted.align(
            a.tree(method), b.tree(method), costs=method.costs, rooted=method.rooted
        ).rna()
        b_start = b.start + (rows.b_start or 1) - 1
        found = {
            ((a.start + i) % len(a.sequence), (b_start + j) % len(b.sequence))
            for i, j in columns_of(rows.structures)
        }
        if reference := set(columns_of([a.row, b.row])):
            yield len(reference & found) / len(reference)


def mean(values: Sequence[float]) -> str:
    return f"{statistics.fmean(values):.3f}" if values else "-"


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("paths", type=Path, nargs="+", help="files, or folders of .dbn")
    parser.add_argument("--methods", nargs="+", choices=METHODS, default=list(METHODS))
    parser.add_argument("--seed", type=int, default=0, help="of the openings")
    parser.add_argument("--workers", type=int, default=-1, help="-1 is all cores")
    args = parser.parse_args()
    folders = (sorted(path.glob("*.dbn")) or [path] for path in args.paths)
    for path in itertools.chain.from_iterable(folders):
        if not path.is_file():
            raise SystemExit(f"{path} is neither a file nor a folder of .dbn files")
        molecules = list(read(path, args.seed))
        if len({molecule.group for molecule in molecules}) < 2:
            print(f"\n{path.name} was skipped: it has fewer than two classes")
            continue
        print_table(
            f"{path.name}: {len(molecules)} molecules",
            [
                "Method",
                "Nearest",
                "Mean average precision",
                "Reference alignment found",
            ],
            (
                [
                    method.title,
                    *retrieval(molecules, method, args.workers),
                    mean(list(shares_found(molecules, method))),
                ]
                for method in (METHODS[name] for name in args.methods)
            ),
        )


if __name__ == "__main__":
    main()
