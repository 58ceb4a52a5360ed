"""The parts of the report. Each measures what it needs and prints Markdown."""

import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path

from measure import PROJECT, Bench, Timing, Timings, pair_files
from peers import is_rna

MEBIBYTE = 1 << 20
LARGE = "--generate=random-1000,binary+zigzag-1000"
MIDDLING = "--generate=random-500,binary-511,zigzag-500,rna-500,random-100x2000"
UNROOTED = "--mode=unrooted"


def print_table(
    title: str, header: Sequence[str], rows: Iterable[Sequence[str]]
) -> None:
    cells = [header, *rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    cells.insert(1, ["-" * width for width in widths])
    print(f"\n## {title}\n")
    for row in cells:
        padded = (cell.ljust(width) for cell, width in zip(row, widths, strict=True))
        print("|", " | ".join(padded), "|", flush=True)


def figure(value: float) -> str:
    return f"{value:.0f}" if value >= 100 else f"{value:.3g}"


def milliseconds(timing: Timing | None) -> str:
    return figure(timing.seconds * 1e3) if timing else "-"


def touched(timing: Timing) -> str:
    return (
        "-" if timing.touched_bytes is None else figure(timing.touched_bytes / MEBIBYTE)
    )


def summary(what: str, ratios: dict[str, float], target: str) -> list[str]:
    """A row with the geometric mean and the worst of ratios by pair."""
    if not ratios:
        return [what, "-", "-", target]
    worst = max(ratios, key=ratios.__getitem__)
    mean = statistics.geometric_mean(ratios.values())
    return [what, figure(mean), f"{figure(ratios[worst])} ({worst})", target]


def ratios(timings: Timings, setting: str, base: str = "unrooted") -> dict[str, float]:
    return {
        pair: row[setting].seconds / row[base].seconds
        for pair, row in timings.items()
        if setting in row and base in row
    }


SUMMARY_HEADER = ("Ratio of times", "Geometric mean", "Worst pair", "Target")


def headline(bench: Bench, selection: Sequence[str]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        pairs = bench.write_pairs(Path(folder), *selection)
        timings = {pair: bench.race(Path(folder), pair, bench.peers) for pair in pairs}
    names = [peer.name for peer in bench.peers]
    for row in timings.values():
        if finished := [row[name] for name in names if name in row]:
            row["fastest"] = min(finished, key=lambda timing: timing.seconds)
    unrooted, rooted = (
        ratios(timings, mode, "fastest") for mode in ("unrooted", "rooted")
    )

    print_table(
        "Milliseconds: urted, and one rooted run of each peer (- if stopped or not for this pair)",
        [
            "Pair",
            "Unrooted",
            "Rooted",
            *names,
            "Unrooted / fastest",
            "Rooted / fastest",
        ],
        (
            [pair]
            + [milliseconds(row.get(name)) for name in ("unrooted", "rooted", *names)]
            + [
                figure(side[pair]) if pair in side else "-"
                for side in (unrooted, rooted)
            ]
            for pair, row in timings.items()
        ),
    )
    print_table(
        f"Against the fastest peer, on {len(rooted)} of {len(pairs)} pairs; all distances agree",
        SUMMARY_HEADER,
        [
            summary("unrooted / peer's rooted", unrooted, "mean <= 0.7, worst <= 3"),
            summary("rooted / peer's rooted", rooted, "mean <= 0.2, worst <= 1"),
        ],
    )
    print_table(
        "Work and memory",
        [
            "Pair",
            "Mode",
            "Distance",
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
                f"{timing.cells:.2e}",
                figure(timing.cells / timing.seconds / 1e9),
                figure(timing.workspace_bytes / MEBIBYTE),
                touched(timing),
            ]
            for row in timings.values()
            for timing in (row["unrooted"], row["rooted"])
        ),
    )


def options(bench: Bench, selection: Sequence[str]) -> None:
    mapping = bench.urted(*selection, UNROOTED, "--output=distance,mapping")
    far = [f"--name={pair}" for pair in mapping if "near" not in pair]
    costs = (
        bench.urted(*selection, *far, UNROOTED, "--costs=unit,rna,decimal,real") if far else {}
    )
    with tempfile.TemporaryDirectory() as folder:
        pairs = bench.write_pairs(Path(folder), *selection)
        structures = {
            pair for pair in pairs if all(map(is_rna, pair_files(Path(folder), pair)))
        }
    integers = ratios(costs, "unrooted rna")
    rna = {pair: ratio for pair, ratio in integers.items() if pair in structures}
    tables = {pair: ratio for pair, ratio in integers.items() if pair not in structures}
    print_table(
        "Mappings and costs, unrooted (costs on the pairs without `near` in their names)",
        SUMMARY_HEADER,
        [
            summary(
                "mapping / distance", ratios(mapping, "unrooted mapping"), "<= 1.3"
            ),
            summary("rna / unit costs, on RNA", rna, "<= 1.3"),
            summary("table of 1s and 2s / unit costs, elsewhere", tables, "<= 1.3"),
            summary("decimal / unit costs", ratios(costs, "unrooted decimal"), ""),
            summary("real / unit costs", ratios(costs, "unrooted real"), "<= 4"),
        ],
    )


def machine(bench: Bench, _: Sequence[str]) -> None:
    kernels = bench.urted(
        MIDDLING, UNROOTED, "--kernel=auto,avx512,avx2,sse2,neon,portable"
    )
    rooms = bench.urted(MIDDLING, UNROOTED, "--workspace=preferred,minimum")
    threads = bench.urted(LARGE, UNROOTED, "--threads=1,2")
    avx2 = ratios(kernels, "unrooted avx2", "unrooted avx512")
    print_table(
        "Kernels, workspace and threads, unrooted, on generated pairs",
        SUMMARY_HEADER,
        [
            summary("AVX2 / AVX-512", avx2, "<= 2"),
            summary("SSE2 / widest", ratios(kernels, "unrooted sse2"), ""),
            summary("portable / widest", ratios(kernels, "unrooted portable"), ""),
            summary(
                "minimum / preferred workspace", ratios(rooms, "unrooted minimum"), ""
            ),
            summary(
                "two threads / one", ratios(threads, "unrooted 2-threads"), "<= 0.625"
            ),
        ],
    )


def algorithms(bench: Bench, _: Sequence[str]) -> None:
    named = ["cubic", "loglog", "klein", "demaine", "zhang-shasha"]
    timings = bench.urted(MIDDLING, f"--algorithm=auto,{','.join(named)}")
    print_table(
        "Milliseconds by algorithm",
        ["Pair", "Mode", "auto", *named],
        (
            [pair, mode, milliseconds(row[mode])]
            + [
                milliseconds(row.get(f"{mode} {name.replace('-', '')}"))
                for name in named
            ]
            for mode in ("unrooted", "rooted")
            for pair, row in timings.items()
        ),
    )


def similar(bench: Bench, _: Sequence[str]) -> None:
    sizes = {f"near-{edges}": edges for edges in (10_000, 30_000, 100_000)}
    timings = bench.urted(f"--generate={','.join(sizes)}", "--workspace=256")
    print_table(
        "Random trees 20 edits apart, with no bound, in 256 MiB",
        [
            "Edges",
            "Mode",
            "Distance",
            "Milliseconds",
            "Microseconds an edge",
            "Touched MiB",
        ],
        (
            [
                str(sizes[pair]),
                timing.setting.split()[0],
                f"{timing.distance:g}",
                milliseconds(timing),
                figure(timing.seconds * 1e6 / sizes[pair]),
                touched(timing),
            ]
            for pair, row in timings.items()
            for timing in row.values()
        ),
    )


def tiny(_bench: Bench, _selection: Sequence[str]) -> None:
    if not shutil.which("cmake"):
        print("\nThe times through the C ABI are left out: they need CMake.")
        return
    build = PROJECT / "target" / "bench-c"
    for arguments in (
        ["-S", ".", "-B", str(build), "-DCMAKE_BUILD_TYPE=Release"],
        ["--build", str(build), "--target", "bench_small"],
    ):
        subprocess.run(
            ["cmake", *arguments], cwd=PROJECT, stdout=sys.stderr, check=True
        )
    output = subprocess.check_output([build / "tests" / "c" / "bench_small"], text=True)
    title, header, *rows = output.splitlines()
    print_table(
        f"Through the C ABI, {title} (target: under 10)",
        header.split(),
        map(str.split, rows),
    )
