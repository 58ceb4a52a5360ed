"""TEDS, the score of table recognition, as Zhong, ShafieiBavani and Jimeno Yepes defined it.

lxml and RapidFuzz are imported on first use, as only the extra ``urted[teds]`` installs them.
"""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ._pair import distance
from ._tree import Tree

if TYPE_CHECKING:
    import numpy
    from numpy.typing import NDArray

Html = str | bytes | None


def teds(
    prediction: Html,
    truth: Html,
    *,
    structure_only: bool = False,
    ignore_tags: Iterable[str] = (),
    th_cells: bool = False,
) -> float:
    """How alike two HTML tables are, with PubTabNet's scores: 1 less the distance per element.

    The score is 1 for equal tables, and can be negative. Elements inside cells count towards the
    divisor, so padding a cell with them raises the score.

    The table is the first directly inside ``<body>``, or a bare ``<table>``. If either side has
    none the score is 0, and two empty tables score 1. A span that is no integer counts as its
    leading digits, or else as 1. Bytes are read as UTF-8.

    `structure_only` leaves out the content of cells. `ignore_tags` names elements to unwrap, such
    as "b" or "tbody". `th_cells` compares the content and spans of ``th`` as it does those of ``td``.
    """
    return _Recipe(structure_only, ignore_tags, th_cells).score(prediction, truth)


def teds_pairs(
    predictions: Iterable[Html],
    truths: Iterable[Html],
    *,
    structure_only: bool = False,
    ignore_tags: Iterable[str] = (),
    th_cells: bool = False,
    workers: int = 1,
) -> NDArray[numpy.float64]:
    """The `teds` of each prediction with its truth, in `workers` processes. -1 means all cores.

    Threads would not help, as much of the work holds the GIL. Where Python starts processes afresh,
    as on Windows and macOS, a script must make this call under ``if __name__ == "__main__":``.
    """
    from concurrent.futures import ProcessPoolExecutor

    import numpy

    recipe = _Recipe(structure_only, ignore_tags, th_cells)
    predicted, true = _pages(predictions), _pages(truths)
    if len(predicted) != len(true):
        raise ValueError(
            f"{len(predicted)} predictions cannot be paired off with {len(true)} truths"
        )
    if workers < 1 and workers != -1:
        raise ValueError(f"workers is at least 1, or -1 for all cores, not {workers}")
    processes = min((os.cpu_count() or 1) if workers == -1 else workers, len(true))
    if sys.platform == "win32":
        processes = min(processes, 61)  # The most that a pool may have there.
    if processes <= 1:
        return numpy.array([recipe.score(*pair) for pair in zip(predicted, true, strict=True)])
    # Small batches even out the load. An interrupt cancels those that still wait.
    batch = min(len(true) // (4 * processes) + 1, 32)
    with ProcessPoolExecutor(processes) as pool:
        return numpy.array(list(pool.map(recipe.score, predicted, true, chunksize=batch)))


def _pages(pages: Iterable[Html]) -> list[bytes]:
    if isinstance(pages, str | bytes | Mapping):
        raise TypeError(f"expected a list of HTML texts, not {type(pages).__name__}")
    return [_encoded(page, f"item {number}") for number, page in enumerate(pages)]


def _encoded(page: Html, name: str) -> bytes:
    if isinstance(page, str):
        return page.encode()
    if page is None or isinstance(page, bytes):
        return page or b""
    raise TypeError(f"{name} must be HTML text or None, not {type(page).__name__}")


class _Recipe:
    """The options of a call."""

    def __init__(self, structure_only: bool, ignore_tags: Iterable[str], th_cells: bool) -> None:
        try:
            import rapidfuzz  # noqa: F401
            from lxml import etree  # type: ignore[import-untyped, unused-ignore]  # noqa: F401
        except ImportError as error:
            message = "TEDS needs lxml and RapidFuzz: pip install 'urted[teds]'"
            raise ImportError(message, name=error.name) from error
        self.structure_only = structure_only
        tags = [ignore_tags] if isinstance(ignore_tags, str) else ignore_tags
        self.ignored = [tag.lower() for tag in tags]
        self.cell_tags = ("td", "th") if th_cells else ("td",)

    def score(self, prediction: Html, truth: Html) -> float:
        old = self.table_in(_encoded(prediction, "the prediction"))
        new = self.table_in(_encoded(truth, "the truth"))
        if old is None or new is None:
            return 0.0
        a, b = _Table(old, self), _Table(new, self)
        if self.structure_only:
            trees = [Tree.from_parents(table.parents, table.kinds) for table in (a, b)]
            edits = distance(*trees, rooted=True)
        else:
            trees = [Tree.from_parents(table.parents) for table in (a, b)]
            edits = distance(*trees, rooted=True, relabel_cost=_relabel_costs(a, b))
        return 1 - edits / max(a.elements, b.elements, 1)

    def table_in(self, page: bytes) -> Any:
        from lxml import etree

        # Threads that shared a parser would take turns.
        parser = etree.HTMLParser(remove_comments=True, remove_pis=True, encoding="utf-8")
        root = etree.fromstring(page, parser)
        table = None if root is None else root.find("body/table")
        if table is not None and self.ignored:
            etree.strip_tags(table, *self.ignored)
        return table


class _Table:
    """A table's elements down to its cells, in preorder, and the count of all below the table."""

    def __init__(self, table: Any, recipe: _Recipe) -> None:
        self.parents: list[int] = []
        # Elements of different kinds cost 1 to match.
        self.kinds: list[Any] = []
        self.contents: list[Sequence[str]] = []
        self.elements = int(table.xpath("count(.//*)"))
        waiting = [(table, -1)]
        while waiting:
            element, parent = waiting.pop()
            kind, content = element.tag, ""
            if kind not in recipe.cell_tags:
                waiting += [(child, len(self.parents)) for child in reversed(element)]
            else:
                if element.keys():
                    spans = _span(element.get("colspan")), _span(element.get("rowspan"))
                    kind = kind if spans == (1, 1) else (kind, *spans)
                if not recipe.structure_only:
                    content = _tokens(element) if len(element) else element.text or ""
            self.parents.append(parent)
            self.kinds.append(kind)
            self.contents.append(content)


def _span(value: str | None) -> int:
    if value is None:
        return 1
    try:
        return int(value)
    except ValueError:
        digits = re.match(r"\s*\+?([0-9]{1,9})", value)
        return int(digits[1]) if digits else 1


def _tokens(cell: Any) -> Any:
    """The characters and the tags inside a cell."""
    from lxml import etree

    tokens = list(cell.text or "")
    for event, inner in etree.iterwalk(cell, ("start", "end")):
        if inner is cell:
            continue
        tag = inner.tag
        if event == "start":
            tokens += [f"<{tag}>", *(inner.text or "")]
            continue
        # As in PubTabNet: its unknown character is one token, and text after a nested cell is lost.
        if tag != "unk":
            tokens.append(f"</{tag}>")
        if tag != "td":
            tokens += inner.tail or ""
    return tokens


def _relabel_costs(a: _Table, b: _Table) -> NDArray[numpy.float64]:
    import numpy
    from rapidfuzz.distance import Levenshtein
    from rapidfuzz.process import cdist

    scorer = Levenshtein.normalized_distance
    costs = cdist(a.contents, b.contents, scorer=scorer, dtype=numpy.float64)
    numbers: dict[Any, int] = {}
    old, new = ([numbers.setdefault(kind, len(numbers)) for kind in t.kinds] for t in (a, b))
    costs[numpy.not_equal.outer(old, new)] = 1
    return costs
