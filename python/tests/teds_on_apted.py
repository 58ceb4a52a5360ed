"""PubTabNet's TEDS as its users run it, on the package apted. It shares nothing with urted."""

from typing import Any

import apted
from apted.helpers import Tree
from lxml import etree, html
from rapidfuzz.distance import Levenshtein


class Costs(apted.Config):  # type: ignore[misc]
    def rename(self, old: Any, new: Any) -> float:
        if old.name[0] != new.name[0]:
            return 1
        return float(Levenshtein.normalized_distance(old.name[1], new.name[1]))


def inside(element: Any) -> list[str]:
    tokens = list(element.text or "")
    for child in element:
        closing = [] if child.tag == "unk" else [f"</{child.tag}>"]
        tail = "" if child.tag == "td" else child.tail or ""
        tokens += [f"<{child.tag}>", *inside(child), *closing, *tail]
    return tokens


def teds(
    *pages: str,
    structure_only: bool = False,
    ignore_tags: tuple[str, ...] = (),
    th_cells: bool = False,
    module: Any = apted,
) -> float:
    def convert(element: Any) -> Any:
        if element.tag != "td" and not (th_cells and element.tag == "th"):
            return Tree((element.tag, []), *map(convert, element))
        kind = element.tag, int(element.get("colspan", 1)), int(element.get("rowspan", 1))
        return Tree((kind, [] if structure_only else inside(element)))

    parser = html.HTMLParser(remove_comments=True, encoding="utf-8")
    tables = [html.fromstring(page, parser=parser).find("body/table") for page in pages]
    for table in tables:
        etree.strip_tags(table, *ignore_tags)
    distance = module.APTED(*map(convert, tables), Costs()).compute_edit_distance()
    return float(1 - distance / max(len(table.findall(".//*")) for table in tables))
