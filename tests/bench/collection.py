#!/usr/bin/env python3
"""Times whole processes that join and search collections, and prints a table.

A job on one thread is held to one core, and its time is the processor's. A job on two
threads is timed by the clock, so it needs an idle machine. Each figure is a median.
A row whose inputs are not given says that it was skipped.
"""

import argparse
import gzip
import math
import os
import random
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import collection_trees
from measure import PROJECT, BenchmarkError

BOUNDS = (2, 5, 10)
QUERIES = 100
SCANNED = 3
REPEAT_SECONDS = 5.0
"""A command gets no further run once it has had this long."""

Row = tuple[str, str, str, str]
"""The job, urted's figure, the one it is held against, and their ratio."""
Words = Sequence[str | Path | int]


class Skipped(Exception):
    """An input or a program was not given."""


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_bytes: int
    output: Path

    def lines(self) -> int:
        with self.output.open("rb") as lines:
            return sum(1 for _ in lines)


class Jobs:
    def __init__(self, args: argparse.Namespace, folder: Path) -> None:
        self.args, self.folder, self.files = args, folder, 0

    def given(self, option: str) -> str:
        value: str | None = getattr(self.args, option)
        if value is None:
            raise Skipped(f"no --{option}")
        return value

    def new_file(self, text: str = "") -> Path:
        self.files += 1
        path = self.folder / str(self.files)
        path.write_text(text)
        return path

    def run(self, program: str, words: Words, cores: int = 1) -> Run:
        command = [*shlex.split(self.given(program)), *map(str, words)]
        if program != "tjoin":
            command += ["--threads", str(cores)]
        allowed = sorted(os.sched_getaffinity(0))
        if len(allowed) < cores:
            raise Skipped(f"fewer than {cores} cores")
        pinned = ["taskset", "-c", ",".join(map(str, allowed[:cores])), *command]
        output = self.new_file()
        times: list[float] = []
        while len(times) < self.args.runs and sum(times) < REPEAT_SECONDS:
            with output.open("wb") as sink:
                start = time.perf_counter()
                process = subprocess.Popen(pinned, stdout=sink)
                _, status, usage = os.wait4(process.pid, 0)
                elapsed = time.perf_counter() - start
            process.returncode = status
            if status != 0:
                raise BenchmarkError(f"failed: {shlex.join(command)}")
            times.append(elapsed if cores > 1 else usage.ru_utime + usage.ru_stime)
        return Run(statistics.median(times), usage.ru_maxrss * 1024, output)

    def syntax_trees(self) -> list[str]:
        return Path(self.given("syntax")).read_text().splitlines(keepends=True)

    def viroid_join(self, cores: int) -> Run:
        words = pairs(self.given("viroids"), 10, "--costs", "rna")
        return self.run("urted", words, cores)

    def join(self) -> Iterator[Row]:
        # TJoin loses pairs unless the trees come in the order of their sizes.
        by_size = sorted(self.syntax_trees(), key=lambda tree: tree.count("{"))
        sorted_file = self.new_file("".join(by_size))
        ratios: dict[str, list[float]] = {"rooted": [], "unrooted": []}
        for bound in BOUNDS:
            peer = self.run("tjoin", [sorted_file, bound])
            theirs = f"TJoin: {shown(peer)}, {int(peer.output.read_text()):,} pairs"
            for mode, flags in ("rooted", ["--rooted"]), ("unrooted", []):
                ours = self.run("urted", pairs(self.given("syntax"), bound, *flags))
                ratios[mode].append(ours.seconds / peer.seconds)
                job = f"{len(by_size):,} syntax trees, bound {bound}, {mode}"
                figure = f"{shown(ours)}, {ours.lines():,} pairs"
                yield job, figure, theirs, f"{ratios[mode][-1]:.2f}"
        for mode, values in ratios.items():
            mean = statistics.geometric_mean(values)
            yield f"Geometric mean, {mode}", "", "", f"{mean:.2f}"

    def threads(self) -> Iterator[Row]:
        two, one = self.viroid_join(2), self.viroid_join(1)
        if self.args.viroid_pairs not in (None, two.lines()):
            raise BenchmarkError(f"{two.lines()} pairs of viroids")
        if one.output.read_bytes() != two.output.read_bytes():
            raise BenchmarkError("two threads print something else than one")
        job = f"Viroids, `rna`, bound 10, two threads: {two.lines():,} pairs"
        speed = f"{one.seconds / two.seconds:.2f} times as fast"
        yield job, shown(two), f"one thread: {shown(one)}", speed

    def nearest(self, name: str, trees: list[str], *flags: str) -> Iterator[Row]:
        """A scan is the matrix of a few queries against all trees, which rules nothing out."""
        chosen = random.Random(1).sample(trees, QUERIES)
        queries, few = (self.new_file("".join(chosen[:n])) for n in (QUERIES, SCANNED))
        for mode, more in ("rooted", ["--rooted"]), ("unrooted", []):
            words: Words = [self.given(name), *flags, *more]
            ours = self.run("urted", ["nearest", queries, *words, "-k", 5])
            scan = self.run("urted", ["matrix", few, *words])
            each = ours.seconds / QUERIES * 1e3, scan.seconds / SCANNED * 1e3
            job = f"5 nearest among {len(trees):,}, {name}, {mode}"
            speed = f"{each[1] / each[0]:.0f} times as fast"
            yield job, f"{each[0]:.3g} ms a query", f"scan: {each[1]:.0f} ms", speed

    def nearest_syntax(self) -> Iterator[Row]:
        return self.nearest("syntax", self.syntax_trees())

    def nearest_viroids(self) -> Iterator[Row]:
        with gzip.open(self.given("viroids"), "rt") as file:
            records = [">" + record for record in file.read().split(">")[1:]]
        return self.nearest("viroids", records, "--costs", "rna")

    def sequences(self) -> Iterator[Row]:
        text = Path(self.given("sequences")).read_text()
        records = [">" + record for record in text.split(">")[1:]]
        costs = ("--costs", "rna-sequence")
        join = self.run("urted", pairs(self.given("sequences"), 400, *costs))
        yield (
            f"{len(records)} sequences, bound 400",
            shown(join),
            f"{join.lines():,} pairs",
            "",
        )
        yield from self.nearest("sequences", records, *costs)

    def planted_join(self, count: int) -> Run:
        trees = self.new_file()
        # A child's peak memory starts at its parent's, so this process must stay small.
        with ProcessPoolExecutor(1) as pool:
            planted = pool.submit(collection_trees.write, trees, count).result()
        run = self.run("urted", pairs(trees, collection_trees.MOST_EDITS))
        for line in run.output.read_text().splitlines():
            a, b, _ = map(int, line.split())
            planted.discard((a, b))
        if planted:
            raise BenchmarkError(f"{len(planted)} planted pairs are missing")
        return run

    def scaling(self) -> Iterator[Row]:
        count = self.args.generated
        few, many = self.planted_join(count // 10), self.planted_join(count)
        job = f"{count:,} generated trees, bound {collection_trees.MOST_EDITS}"
        tenth = f"{count // 10:,} trees"
        ratio = f"{many.seconds / few.seconds:.1f}"
        yield f"{job}: time", shown(many), f"{tenth}: {shown(few)}", ratio
        ours, theirs = (f"{run.peak_bytes / 2**20:,.0f} MiB" for run in (many, few))
        ratio = f"{many.peak_bytes / few.peak_bytes:.1f}"
        yield f"{job}: memory", ours, f"{tenth}: {theirs}", ratio


JOBS: dict[str, Callable[[Jobs], Iterator[Row]]] = {
    job.__name__.replace("_", "-"): job
    for job in (
        Jobs.scaling,
        Jobs.join,
        Jobs.threads,
        Jobs.nearest_syntax,
        Jobs.nearest_viroids,
        Jobs.sequences,
    )
}


def pairs(trees: str | Path, bound: int, *flags: str) -> Words:
    return ["matrix", trees, "--output-format=pairs", "--max-distance", bound, *flags]


def shown(run: Run) -> str:
    decimals = max(0, 2 - math.floor(math.log10(run.seconds)))
    return f"{run.seconds:.{decimals}f} s"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--urted", default=str(PROJECT / "target/release/urted"), metavar="COMMAND")
    add("--tjoin", metavar="COMMAND", help="takes FILE BOUND, prints a count of pairs")
    add("--syntax", metavar="FILE", help="syntax trees in bracket notation, one a line")
    add("--viroids", metavar="FILE", help="named dot-bracket structures, gzipped")
    add("--sequences", metavar="FILE", help="named sequences with their structures")
    add("--viroid-pairs", type=int, metavar="N", help="how many lie within 10")
    add("--generated", type=int, default=1_000_000, metavar="N", help="trees to make")
    add("--runs", type=int, default=5, metavar="N", help="the most runs of a command")
    add("jobs", nargs="*", metavar="JOB", help=f"some of: {', '.join(JOBS)}")
    args = parser.parse_args()
    if unknown := set(args.jobs) - set(JOBS):
        parser.error(f"no such job: {', '.join(sorted(unknown))}")

    print("| Job | urted | Against | Ratio |\n|---|---|---|---|")
    for name in args.jobs or JOBS:
        with tempfile.TemporaryDirectory() as folder:
            try:
                for row in JOBS[name](Jobs(args, Path(folder))):
                    print("|", " | ".join(row), "|", flush=True)
            except Skipped as reason:
                print(f"| {name} | skipped: {reason} | | |")
            except BenchmarkError as error:
                sys.exit(str(error))


if __name__ == "__main__":
    main()
