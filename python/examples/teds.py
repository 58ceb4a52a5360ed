"""TEDS, the score of table recognition: how alike a predicted HTML table is to the true one.

    python teds.py PREDICTION.html TRUTH.html

It was defined with PubTabNet (Zhong, ShafieiBavani and Jimeno Yepes). Needs lxml and RapidFuzz.
"""

import sys
from pathlib import Path
from typing import Any

import numpy
from lxml import etree
from rapidfuzz.distance import Levenshtein
from rapidfuzz.process import cdist

import urted

PARSER = etree.HTMLParser(remove_comments=True, encoding="utf-8")


def find_table(page: str) -> Any:
    """The table in the page's body, or None."""
    root = etree.fromstring(page.encode(), PARSER)
    return None if root is None else root.find("body/table")


def children(element: Any) -> Any:
    """A cell is a leaf, whatever it holds."""
    return () if element.tag == "td" else element


def kind(element: Any) -> tuple[str, int, int]:
    """Elements of different kinds cost 1 to match."""
    if element.tag != "td":
        return element.tag, 1, 1
    return "td", int(element.get("colspan", 1)), int(element.get("rowspan", 1))


def content(element: Any) -> list[str]:
    """The characters and inline tags of a cell. Other elements have no content."""
    if element.tag != "td":
        return []
    tokens = list(element.text or "")
    if len(element):
        for event, inner in etree.iterwalk(element, ("start", "end")):
            if inner is element:
                continue
            if event == "start":
                tokens += [f"<{inner.tag}>", *(inner.text or "")]
            else:
                tokens += [f"</{inner.tag}>", *(inner.tail or "")]
    return tokens


def table_distance(a: Any, b: Any) -> float:
    trees = [urted.Tree.from_objects(table, children=children, label=kind) for table in (a, b)]
    numbers: dict[Any, int] = {}
    kinds = [[numbers.setdefault(label, len(numbers)) for label in tree.labels] for tree in trees]
    contents = [[content(node) for node in tree.nodes] for tree in trees]
    costs = cdist(*contents, scorer=Levenshtein.normalized_distance, dtype=numpy.float64)
    costs[numpy.not_equal.outer(*kinds)] = 1
    return urted.distance(*trees, rooted=True, relabel_cost=costs)


def teds(prediction: str, truth: str) -> float:
    """1 for equal tables, and 0 if either page has none."""
    a, b = find_table(prediction), find_table(truth)
    if a is None or b is None:
        return 0.0
    elements = max(int(table.xpath("count(.//*)")) for table in (a, b))
    return 1 - table_distance(a, b) / max(elements, 1)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    print(teds(*(Path(name).read_text(encoding="utf-8") for name in sys.argv[1:])))
