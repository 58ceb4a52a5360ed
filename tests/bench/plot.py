"""Time against size, as SVG."""

import tempfile
from importlib import import_module
from pathlib import Path

from measure import Bench

FAR_SIZES = (16, 32, 64, 128, 256, 512, 1024)
PANELS = {
    "random": ("Unrelated random trees", FAR_SIZES),
    "zigzag": ("Unrelated zigzags", FAR_SIZES),
    "near": ("Random trees, 20 edits apart", (128, 512, 2048, 8192)),
}
LINES = {
    "unrooted": ("urted, unrooted", "#0072b2", "o-"),
    "rooted": ("urted, rooted", "#009e73", "s--"),
    "peer": ("fastest peer, one rooted run", "#d55e00", "^:"),
}

Curves = dict[str, dict[int, float]]
"""Seconds, by line and then by edges."""


def measure(bench: Bench, shape: str, sizes: tuple[int, ...]) -> Curves:
    curves: Curves = {line: {} for line in LINES}
    peers = [peer for peer in bench.peers if not peer.rna_only]
    with tempfile.TemporaryDirectory() as folder:
        for edges in sizes:
            pair = f"{shape}-{edges}"
            bench.write_pairs(Path(folder), f"--generate={pair}")
            timings = bench.race(Path(folder), pair, peers)
            for mode in ("unrooted", "rooted"):
                curves[mode][edges] = timings.pop(mode).seconds
            peers = [peer for peer in peers if peer.name in timings]
            if timings:
                curves["peer"][edges] = min(
                    timing.seconds for timing in timings.values()
                )
    return curves


def draw(bench: Bench, path: Path) -> None:
    import_module("matplotlib").rcParams.update(
        {"svg.fonttype": "none", "svg.hashsalt": "urted"}
    )
    figure = import_module("matplotlib.figure").Figure(
        figsize=(10, 3.8), layout="constrained"
    )
    panels = figure.subplots(1, len(PANELS), sharey=True)
    for panel, (shape, (title, sizes)) in zip(panels, PANELS.items(), strict=True):
        for line, points in measure(bench, shape, sizes).items():
            label, colour, style = LINES[line]
            times = [seconds * 1e3 for seconds in points.values()]
            panel.loglog(list(points), times, style, color=colour, label=label)
        panel.set(title=title, xlabel="edges in each tree")
        panel.set_xticks(sizes, [str(edges) for edges in sizes])
        panel.yaxis.set_major_formatter("{x:g}")
        panel.minorticks_off()
        panel.grid(color="#dddddd")
    panels[0].set_ylabel("milliseconds")
    figure.legend(
        *panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=3
    )
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, format="svg", metadata={"Date": None, "Creator": None})
    print(f"\nThe plot of time against size is in {path}.")
