"""The parts of the report that make pairs of their own. Each prints Markdown."""

import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import related
from measure import PROJECT, Bench, Timing
from tables import (
    SUMMARY_HEADER,
    figure,
    milliseconds,
    print_table,
    ratios,
    summary,
    touched,
)

MIDDLING = "--generate=random-500,binary-511,zigzag-500,rna-500,random-100x2000"
UNROOTED = "--mode=unrooted"


def machine(bench: Bench) -> None:
    kernels = bench.urted(
        MIDDLING, UNROOTED, "--kernel=auto,avx512,avx2,sse2,neon,portable"
    )
    rooms = bench.urted(MIDDLING, UNROOTED, "--workspace=preferred,minimum")
    avx2 = ratios(kernels, "unrooted avx2", "unrooted avx512")
    print_table(
        "Kernels and workspace, unrooted, on generated pairs",
        SUMMARY_HEADER,
        [
            summary("AVX2 / AVX-512", avx2, "<= 2"),
            summary("SSE2 / widest", ratios(kernels, "unrooted sse2")),
            summary("portable / widest", ratios(kernels, "unrooted portable")),
            summary("minimum / preferred workspace", ratios(rooms, "unrooted minimum")),
        ],
    )


def algorithms(bench: Bench) -> None:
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


def near(bench: Bench) -> None:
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


def rna(bench: Bench, source: Path) -> None:
    """Geometric means for each kind of pair, with and without the corridor."""
    rows = []
    for costs in ("sequence", "rna"):
        with tempfile.TemporaryDirectory() as folder:
            related.write_rna(Path(folder), source, has_bases=costs == "sequence")
            axes = (f"--costs={costs}", "--without=none,corridor")
            timings = bench.urted(f"--pairs={folder}", UNROOTED, *axes)
        kinds: dict[str, list[list[Timing]]] = {}
        for pair, row in timings.items():
            kinds.setdefault(pair.split("-")[0], []).append([*row.values()])
        for kind, pairs in kinds.items():
            usual, without = (
                [timing.seconds * 1e3 for timing in column]
                for column in zip(*pairs, strict=True)
            )
            means = map(statistics.geometric_mean, (usual, without))
            distance = statistics.median(pair[0].distance for pair in pairs)
            figures = map(figure, (distance, *means, max(usual)))
            rows.append([costs, kind, str(len(pairs)), *figures])
    header = "Costs,Kind,Pairs,Median distance,ms,ms without the corridor,Slowest ms"
    print_table("Circular RNA, unrooted", header.split(","), rows)


def tiny(_bench: Bench) -> None:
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
