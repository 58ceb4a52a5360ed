"""The report on one group of pairs. Its sections share the runs of the default options."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from pathlib import Path

from measure import Bench, BenchmarkError, Timing, Timings, fastest, median, select
from tables import (
    MEBIBYTE,
    SUMMARY_HEADER,
    figure,
    milliseconds,
    print_table,
    ratios,
    summary,
    touched,
)

MODES = ("unrooted", "rooted")
THREADS_SECONDS = 0.05
"""Two threads are judged on the runs that take one thread longer than this."""
FIRST_SECONDS = 0.05
"""A first call is timed on the runs that are shorter than this."""
FIRST_PROCESSES = 7
AGAINST_ROUNDS = 3
AGAINST_SECONDS = 0.5
"""Two builds take no further turns on a pair whose runs last this long."""

BOUNDS = (50, 90, 100, 200)
"""In per cent of the distance."""

AXES = {
    "costs": ("--costs=unit,rna,integers,real", ("unrooted",)),
    "mapping": ("--output=distance,mapping", ("unrooted",)),
    "threads": ("--threads=1,2", MODES),
    "corridor": ("--without=none,corridor", MODES),
    "bound": ("--bound=0," + ",".join(map(str, BOUNDS)), MODES),
}
"""What a section asks of the timer, and in which modes."""
COSTS = {
    "rna": ("costs of 1 and 2 / unit", "mean <= 1.2, worst <= 2"),
    "integers": ("table of 1 to 3 / unit", "mean <= 1.2, worst <= 2"),
    "real": ("real costs / unit", "mean <= 3.5, worst <= 8"),
}


@dataclass(frozen=True)
class Group:
    title: str
    folder: Path
    pairs: list[str]
    target: str
    """For the mean of unrooted / peer. Empty for groups that have no targets."""


Row = dict[str, Timing]
Summaries = list[list[str]]


def own_runs(bench: Bench, folder: Path, pair: str, wanted: Collection[str]) -> Row:
    row: Row = {}
    # Without the corridor, or under other costs, these would take hours.
    is_near = pair.startswith("near-")
    for mode in MODES:
        axes = [
            axis
            for name, (axis, modes) in AXES.items()
            if name in wanted and mode in modes and (name == "mapping" or not is_near)
        ]
        arguments = [*select(folder, pair), f"--mode={mode}"]
        row |= bench.urted(*arguments, "--vary=one", *axes)[pair]
        if "first" in wanted and row[mode].seconds < FIRST_SECONDS:
            firsts = [
                bench.urted(*arguments, "--once")[pair][mode]
                for _ in range(FIRST_PROCESSES)
            ]
            row[f"{mode} first"] = median(firsts)
            row[f"{mode} reused"] = bench.urted(*arguments, "--reuse")[pair][mode]
    return row


def both_builds(bench: Bench, other: Bench, folder: Path, pair: str) -> Row:
    """The builds take turns, so that a slow spell of the machine hits them alike."""
    runs: dict[str, list[Timing]] = {}
    for _ in range(AGAINST_ROUNDS):
        for name, build in (("this", bench), ("other", other)):
            row = Bench(build.timer, 1, build.limit).urted(*select(folder, pair))[pair]
            for mode in MODES:
                runs.setdefault(f"{mode} {name}", []).append(row[mode])
        if row["unrooted"].seconds > AGAINST_SECONDS:
            break
    for mode in MODES:
        if runs[f"{mode} this"][0].distance != runs[f"{mode} other"][0].distance:
            raise BenchmarkError(
                f"{pair}: the two builds differ on the {mode} distance"
            )
    return {name: median(timings) for name, timings in runs.items()}


def print_columns(
    title: str, timings: Timings, columns: dict[str, dict[str, float]]
) -> None:
    print_table(
        title,
        ["Pair", *columns],
        (
            [
                pair,
                *(
                    figure(column[pair]) if pair in column else "-"
                    for column in columns.values()
                ),
            ]
            for pair in timings
            if any(pair in column for column in columns.values())
        ),
    )


def times(timings: Timings, setting: str) -> dict[str, float]:
    return {
        pair: row[setting].seconds * 1e3
        for pair, row in timings.items()
        if setting in row
    }


def peers(timings: Timings, bench: Bench, group: Group) -> Summaries:
    names = sorted(peer.name for peer in bench.peers)
    unrooted, rooted = (ratios(timings, mode, "fastest") for mode in MODES)
    print_columns(
        "Milliseconds: urted, and one rooted run of each peer (- if it was stopped, or has other costs)",
        timings,
        {name: times(timings, name) for name in (*MODES, *names)}
        | {"unrooted / fastest": unrooted, "rooted / fastest": rooted},
    )
    return [
        summary(
            "unrooted / peer's rooted",
            unrooted,
            f"mean <= {group.target}, worst <= 0.8",
        ),
        summary("rooted / peer's rooted", rooted, "mean <= 0.05, worst <= 0.15"),
    ]


def work(timings: Timings) -> Summaries:
    print_table(
        "Work and memory",
        [
            "Pair",
            "Mode",
            "Distance",
            "ms",
            "Cells",
            "Gcells/s",
            "Preferred MiB",
            "Touched MiB",
        ],
        (
            [
                timing.pair,
                timing.setting,
                f"{timing.distance:g}",
                milliseconds(timing),
                f"{timing.cells:.2e}",
                figure(timing.cells / timing.seconds / 1e9),
                figure(timing.workspace_bytes / MEBIBYTE),
                touched(timing),
            ]
            for row in timings.values()
            for timing in (row["unrooted"], row["rooted"])
        ),
    )
    return []


def costs(timings: Timings) -> Summaries:
    columns = {name: ratios(timings, f"unrooted {name}") for name in COSTS}
    print_columns("Other costs / unit costs, unrooted", timings, columns)
    return [
        summary(what, columns[name], target) for name, (what, target) in COSTS.items()
    ]


def mapping(timings: Timings) -> Summaries:
    return [
        summary(
            "mapping / distance", ratios(timings, "unrooted mapping"), "mean <= 1.3"
        )
    ]


def first(timings: Timings) -> Summaries:
    columns = {
        f"{mode}, {name}": times(timings, mode + suffix)
        for mode in MODES
        for name, suffix in (("first", " first"), ("warm", ""), ("reused", " reused"))
    }
    quick = {pair: row for pair, row in timings.items() if "rooted first" in row}
    print_columns(
        "Milliseconds: first call in a process, warm, and in a reused workspace",
        quick,
        columns,
    )
    return [
        summary(f"first call / warm, {mode}", ratios(timings, f"{mode} first", mode))
        for mode in MODES
    ]


def threads(timings: Timings) -> Summaries:
    columns = {}
    for mode in MODES:
        slow = {
            pair: row
            for pair, row in timings.items()
            if row[mode].seconds > THREADS_SECONDS
        }
        columns[mode] = ratios(slow, f"{mode} 2-threads", mode)
    print_columns("Two threads / one, on runs of over 50 ms", timings, columns)
    return [
        summary(f"two threads / one, {mode}", columns[mode], "worst <= 0.588")
        for mode in MODES
    ]


def corridor(timings: Timings) -> Summaries:
    columns = {
        mode: ratios(timings, mode, f"{mode} without-corridor") for mode in MODES
    }
    print_columns("With the corridor / without", timings, columns)
    return [
        summary(f"with the corridor / without, {mode}", columns[mode], "worst <= 1.2")
        for mode in MODES
    ]


def bound(timings: Timings) -> Summaries:
    columns = {
        f"{share}%, {mode}": ratios(timings, f"{mode} bound-{share}", mode)
        for mode in MODES
        for share in BOUNDS
    }
    print_columns(
        "With a bound of this share of the distance / without", timings, columns
    )
    return [
        summary(f"bound of {name} / none", column, "worst <= 1.2")
        for name, column in columns.items()
    ]


def against(timings: Timings) -> Summaries:
    columns = {mode: ratios(timings, f"{mode} this", f"{mode} other") for mode in MODES}
    print_columns("This build / the other", timings, columns)
    return [
        summary(f"this build / the other, {mode}", columns[mode], "mean <= 1.05")
        for mode in MODES
    ]


OWN_SECTIONS: dict[str, Callable[[Timings], Summaries]] = {
    "work": work,
    "costs": costs,
    "mapping": mapping,
    "first": first,
    "threads": threads,
    "corridor": corridor,
    "bound": bound,
}
SECTIONS = ("peers", *OWN_SECTIONS)


def report(
    group: Group, bench: Bench, other: Bench | None, wanted: Collection[str]
) -> None:
    print(f"\n## {group.title}", flush=True)
    timings: Timings = {}
    for pair in group.pairs:
        row = timings[pair] = own_runs(bench, group.folder, pair, wanted)
        if "peers" in wanted and (finished := bench.race(group.folder, row["rooted"])):
            row |= finished | {"fastest": fastest(finished.values())}
        if other:
            row |= both_builds(bench, other, group.folder, pair)

    summaries = peers(timings, bench, group) if "peers" in wanted else []
    for name, section in OWN_SECTIONS.items():
        if name in wanted:
            summaries += section(timings)
    if other:
        summaries += against(timings)
    if summaries:
        columns = len(SUMMARY_HEADER) - (not group.target)
        print_table(
            f"Summary of {len(timings)} pairs; all distances agree",
            SUMMARY_HEADER[:columns],
            (row[:columns] for row in summaries),
        )
