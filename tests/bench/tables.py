"""Figures as Markdown tables."""

import statistics
from collections.abc import Iterable, Sequence

from measure import Timing, Timings

MEBIBYTE = 1 << 20


def print_table(
    title: str, header: Sequence[str], rows: Iterable[Sequence[str]]
) -> None:
    cells = [header, *rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    cells.insert(1, ["-" * width for width in widths])
    print(f"\n### {title}\n")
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


def summary(what: str, ratios: dict[str, float], target: str = "") -> list[str]:
    """A row with the geometric mean and the largest of ratios by pair."""
    if not ratios:
        return [what, "0", "-", "-", target]
    worst = max(ratios, key=ratios.__getitem__)
    mean = statistics.geometric_mean(ratios.values())
    return [
        what,
        str(len(ratios)),
        figure(mean),
        f"{figure(ratios[worst])} ({worst})",
        target,
    ]


def ratios(timings: Timings, setting: str, base: str = "unrooted") -> dict[str, float]:
    return {
        pair: row[setting].seconds / row[base].seconds
        for pair, row in timings.items()
        if setting in row and base in row
    }


SUMMARY_HEADER = ("Ratio of times", "Pairs", "Geometric mean", "Worst pair", "Target")
