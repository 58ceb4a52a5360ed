"""Times against size and distance, as SVG."""

import tempfile
from importlib import import_module
from pathlib import Path
from typing import Any

import related
from measure import Bench, fastest, select
from tables import figure as number
from tables import milliseconds, print_table

BINARY_SIZES = (1023, 1447, 2047, 2895, 4095)
FAR_SIZES = (16, 32, 64, 128, 256, 512, 1024)
PANELS = {
    "random": ("Unrelated random trees", FAR_SIZES),
    "zigzag": ("Unrelated zigzags", FAR_SIZES),
    "near": ("Random trees, 20 edits apart", (128, 512, 2048, 8192)),
}
EDITED_NODES = 4000
EDITED_PERCENTAGES = (0.1, 0.3, 1, 3, 5, 10, 20, 40)
LINES = {
    "unrooted": ("urted, unrooted", "#0072b2", "o-"),
    "rooted": ("urted, rooted", "#009e73", "s--"),
    "peer": ("fastest peer, one rooted run", "#d55e00", "^:"),
}

Curves = dict[str, dict[int, float]]
"""Seconds, by line and then by edges."""


def measure(bench: Bench, shape: str, sizes: tuple[int, ...]) -> Curves:
    curves: Curves = {line: {} for line in LINES}
    with tempfile.TemporaryDirectory() as folder:
        for edges in sizes:
            pair = f"{shape}-{edges}"
            bench.write_pairs(Path(folder), f"--generate={pair}")
            timings = bench.urted(*select(Path(folder), pair))[pair]
            for mode in ("unrooted", "rooted"):
                curves[mode][edges] = timings[mode].seconds
            # Where no peer finished at one size, none will at the next.
            is_open = len(curves["peer"]) == sizes.index(edges)
            if is_open and (peers := bench.race(Path(folder), timings["rooted"])):
                curves["peer"][edges] = fastest(peers.values()).seconds
    return curves


def new_figure(width: float) -> Any:
    import_module("matplotlib").rcParams.update(
        {"svg.fonttype": "none", "svg.hashsalt": "urted"}
    )
    return import_module("matplotlib.figure").Figure(
        figsize=(width, 3.8), layout="constrained"
    )


def label_axes(panel: Any, title: str, sizes: tuple[int, ...]) -> None:
    panel.set(title=title, xlabel="edges in each tree")
    panel.set_xticks(sizes, [str(edges) for edges in sizes])
    panel.yaxis.set_major_formatter("{x:g}")
    panel.minorticks_off()
    panel.grid(color="#dddddd")


def save(figure: Any, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, format="svg", metadata={"Date": None, "Creator": None})
    print(f"\nThe plot is in {path}.")


def crossing(bench: Bench, folder: Path) -> None:
    """Where the paper's algorithm overtakes Klein's."""
    pairs = ",".join(f"binary-{edges}" for edges in BINARY_SIZES)
    arguments = (
        f"--generate={pairs}",
        "--mode=unrooted",
        "--algorithm=klein,cubic,auto",
    )
    rows = bench.urted(*arguments).values()
    runs = [
        (row["unrooted klein"], row["unrooted cubic"], row["unrooted"]) for row in rows
    ]
    times = [cubic.seconds / klein.seconds for klein, cubic, _ in runs]
    cells = [cubic.cells / klein.cells for klein, cubic, _ in runs]
    print_table(
        "Unrooted binary trees (target for the time: <= 2 at 1023 edges, < 1 at 4095)",
        [
            "Edges",
            "klein, ms",
            "cubic, ms",
            "auto, ms",
            "cubic / klein, time",
            "cubic / klein, cells",
        ],
        (
            [str(edges), *map(milliseconds, run), *map(number, shares)]
            for edges, run, *shares in zip(
                BINARY_SIZES, runs, times, cells, strict=True
            )
        ),
    )
    figure = new_figure(5.5)
    panel = figure.subplots()
    panel.axhline(1, color="black", linewidth=0.8)
    panel.semilogx(BINARY_SIZES, times, "o-", color="#0072b2", label="time")
    panel.semilogx(BINARY_SIZES, cells, "s--", color="#009e73", label="cells")
    label_axes(panel, "Unrooted binary trees", BINARY_SIZES)
    panel.set(ylabel="cubic / klein", ylim=(0, 1.1 * max(1, *times, *cells)))
    panel.legend()
    save(figure, folder / "crossing.svg")


def time_by_size(bench: Bench, folder: Path) -> None:
    figure = new_figure(10)
    panels = figure.subplots(1, len(PANELS), sharey=True)
    for panel, (shape, (title, sizes)) in zip(panels, PANELS.items(), strict=True):
        for line, points in measure(bench, shape, sizes).items():
            label, colour, style = LINES[line]
            times = [seconds * 1e3 for seconds in points.values()]
            panel.loglog(list(points), times, style, color=colour, label=label)
        label_axes(panel, title, sizes)
    panels[0].set_ylabel("milliseconds")
    figure.legend(
        *panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=3
    )
    save(figure, folder / "time-by-size.svg")


def time_by_distance(bench: Bench, folder: Path) -> None:
    """One module against copies with ever more edits. Each point is at the rooted distance."""
    curves: Curves = {line: {} for line in LINES}
    with tempfile.TemporaryDirectory() as scratch:
        written, plain = Path(scratch, "written"), Path(scratch, "plain")
        related.write_edited(written, 1, (EDITED_NODES,), EDITED_PERCENTAGES)
        for pair in bench.write_pairs(plain, f"--pairs={written}"):
            timings = bench.urted(*select(plain, pair))[pair]
            if peers := bench.race(plain, timings["rooted"]):
                timings["peer"] = fastest(peers.values())
            for line, timing in timings.items():
                curves[line][round(timings["rooted"].distance)] = timing.seconds
    figure = new_figure(5.5)
    panel = figure.subplots()
    for line, points in curves.items():
        label, colour, style = LINES[line]
        times = [points[distance] * 1e3 for distance in sorted(points)]
        panel.loglog(sorted(points), times, style, color=colour, label=label)
    title = f"A module of about {EDITED_NODES:,} nodes, and edited copies"
    label_axes(panel, title, (3, 10, 30, 100, 300, 1000))
    panel.set(xlabel="distance", ylabel="milliseconds")
    panel.legend()
    save(figure, folder / "time-by-distance.svg")
