"""Times TEDS against the same recipe on apted, and prints a table.

    python python/bench/teds.py TABLES.jsonl

Each line of the file is an object with the HTML of a `prediction` and a `truth`. All sides run in
turn, and must give the same scores. Our times are medians.
"""

import json
import runpy
import sys
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from statistics import median
from time import perf_counter

import numpy

import urted
import urted.compat.apted

ON_APTED = runpy.run_path(str(Path(__file__).parents[1] / "tests" / "teds_on_apted.py"))["teds"]


def timed(job: Callable[[], Iterable[float]], rounds: int) -> tuple[float, list[float]]:
    times = []
    for _ in range(rounds):
        start = perf_counter()
        scores = list(job())
        times.append(perf_counter() - start)
    return median(times), scores


def report(title: str, slow: float, fast: float) -> None:
    print(f"| {title} | {1e3 * slow:.0f} ms | {1e3 * fast:.1f} ms | {slow / fast:.1f} |")


def main(tables: Path) -> None:
    cases = [json.loads(line) for line in tables.read_text(encoding="utf-8").splitlines()]
    pages = [case["prediction"] for case in cases], [case["truth"] for case in cases]
    print("| Job | The other | urted | Ratio |\n|---|---|---|---|")
    for structure_only in (False, True):
        title = "Structure only" if structure_only else "TEDS"
        recipe = partial(ON_APTED, structure_only=structure_only)
        ours = partial(urted.teds_pairs, structure_only=structure_only)
        jobs: dict[str, Callable[[], Iterable[float]]] = {
            "the stand-in": partial(map, partial(recipe, module=urted.compat.apted), *pages),
            "`teds_pairs`": partial(ours, *pages),
        }
        slow, right = timed(partial(map, recipe, *pages), 1)
        for name, job in jobs.items():
            fast, found = timed(job, 15)
            if not numpy.allclose(found, right, rtol=0, atol=1e-9):
                sys.exit(f"{name} gives {found}, and apted {right}")
            report(f"{title}, {name}", slow, fast)
        many = partial(ours, *(side * 20 for side in pages))
        one, two = (timed(partial(many, workers=workers), 5)[0] for workers in (1, 2))
        report(f"{title}, 20 times as many pairs: one worker against two", one, two)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
