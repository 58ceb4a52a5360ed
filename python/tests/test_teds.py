"""TEDS: by hand, against its recipe on apted, and against the published scores."""

import json

import pytest
from hypothesis import given, strategies

import teds_on_apted
from support import run
from urted import teds, teds_pairs


def page(rows):
    return f"<html><body><table>{rows}</table></body></html>"


def row(*cells):
    return page("<tr>" + "".join(cells) + "</tr>")


TRUTH = row("<td>ab</td>", "<td><b>cé</b></td>")
BY_HAND = [
    (TRUTH, 1),
    (TRUTH.encode(), 1),
    ("<table><tr><td>ab</td><td><b>cé</b></td></tr></table>", 1),
    ('<?xml version="1.0" encoding="latin-1"?>\n' + TRUTH, 1),
    (row("<td>ax</td>", "<td><b>cé</b></td>"), 1 - 0.5 / 4),
    (row("<td>ab</td>", "<td>cé</td>"), 1 - 0.5 / 4),
    (row("<td>ab</td>", "<td><b>c</b>é</td>"), 1 - 0.5 / 4),
    (row("<td colspan=2>ab</td>", "<td><b>cé</b></td>"), 1 - 1 / 4),
    (row("<td>a<!-- remark -->b</td><?note?>"), 1 - 1 / 4),
    (page(""), 1 - 3 / 4),
    (TRUTH.replace("<body>", "<body><div>"), 0),
    ("<p>no table</p>", 0),
    ("<!-- nothing -->", 0),
    (" ", 0),
    ("", 0),
    (None, 0),
]


@pytest.mark.parametrize(("prediction", "score"), BY_HAND)
def test_by_hand(prediction, score):
    assert teds(prediction, TRUTH) == teds(TRUTH, prediction) == score


def test_two_empty_tables_are_equal_and_two_missing_ones_are_not():
    assert (teds(page(""), page("")), teds("", "")) == (1, 0)


@pytest.mark.parametrize("name", ["colspan", "rowspan"])
@pytest.mark.parametrize(
    ("written", "meant"), [("", 1), ("two", 1), (" 2 ", 2), ("2px", 2), ("3.0", 3), ("0", 0)]
)
def test_spans(name, written, meant):
    scores = [teds(row(f"<td {name}='{written}'>"), row(f"<td {name}={n}>")) for n in range(4)]
    assert scores == [1 if n == meant else 0.5 for n in range(4)]


def test_the_options():
    plain = row("<td>xy</td>", "<td>cé</td>")
    assert teds(plain, TRUTH, structure_only=True) == 1
    for tags in (["b"], "B", iter(["i", "b"])):
        assert teds(plain, TRUTH, ignore_tags=tags) == 1 - 1 / 3
    assert teds(page("<tbody><tr></tr></tbody>"), row(), ignore_tags="tbody") == 1
    heads = row("<th>ab</th>"), row("<th>ax</th>")
    assert (teds(*heads), teds(*heads, th_cells=True)) == (1, 1 - 0.5 / 2)


def test_the_score_can_be_negative_and_padding_raises_it():
    wide, tall = row("<td>a</td>" * 4), page("<thead></thead>" * 5)
    assert teds(wide, tall) == pytest.approx(1 - 6 / 5)
    wrong, padded = row("<td>x</td>"), row("<td>x" + "<i></i>" * 98 + "</td>")
    assert (teds(wrong, row("<td>a</td>")), teds(padded, row("<td>a</td>"))) == (0.5, 0.99)


PIECES = [
    "a",
    "b",
    "12",
    " ",
    "é𝛼",
    "&lt;b&gt;",
    "<b>a</b>",
    "<i><b></b>b</i>",
    "<br>",
    "<unk></unk>",
]
CONTENTS = strategies.lists(
    strategies.sampled_from([*PIECES, "<table><tr><td>a</td>b</tr></table>"]), max_size=4
).map("".join)
CELLS = strategies.builds(
    "<{0}{1}>{2}</{0}>".format,
    strategies.sampled_from(["td", "td", "th"]),
    strategies.sampled_from(["", "", " colspan=1", " colspan=2", " rowspan=2"]),
    CONTENTS,
)


def wrapped(parts, *tags):
    inner = strategies.lists(parts, min_size=1, max_size=3).map("".join)
    return strategies.builds("<{0}>{1}</{0}>".format, strategies.sampled_from(tags), inner)


ROWS = wrapped(CELLS, "tr")
PAGES = wrapped(ROWS | wrapped(ROWS, "thead", "tbody"), "table").map("<html><body>{}".format)
OPTIONS = strategies.fixed_dictionaries(
    {},
    optional={
        "structure_only": strategies.booleans(),
        "th_cells": strategies.booleans(),
        "ignore_tags": strategies.sampled_from([("b",), ("thead", "tbody", "i")]),
    },
)


@given(PAGES, PAGES, OPTIONS)
def test_against_the_recipe_on_apted(a, b, options):
    right = pytest.approx(teds_on_apted.teds(a, b, **options), abs=1e-9)
    assert teds(a, b, **options) == right
    assert teds_pairs([a], [b], **options)[0] == right


def test_the_published_scores(shared):
    lines = (shared / "tables" / "pubtabnet.jsonl").read_text(encoding="utf-8").splitlines()
    assert len(lines) == 20
    for case in map(json.loads, lines):
        assert teds(case["prediction"], case["truth"]) == pytest.approx(case["teds"], abs=1e-9)


@pytest.mark.parametrize("workers", [1, 3, -1])
def test_many_pairs_keep_their_order(workers):
    predictions, scores = zip(*BY_HAND * 5, strict=True)
    found = teds_pairs(iter(predictions), [TRUTH] * len(scores), workers=workers)
    assert found.tolist() == list(scores)
    assert teds_pairs([], [], workers=workers).shape == (0,)


def test_workers_that_start_afresh():
    program = f"""
        import multiprocessing, urted
        multiprocessing.set_start_method("spawn")
        print(urted.teds_pairs([{TRUTH!a}, None], [{TRUTH!a}] * 2, workers=2).tolist())
    """
    assert run(program).strip() == b"[1.0, 0.0]"


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: teds(TRUTH, 1.5), TypeError, "the truth must be HTML"),
        (lambda: teds_pairs(TRUTH, TRUTH), TypeError, "a list of HTML texts, not str"),
        (lambda: teds_pairs({"a.png": TRUTH}, [TRUTH]), TypeError, "not dict"),
        (lambda: teds_pairs(["", 3], ["", ""]), TypeError, "item 1"),
        (lambda: teds_pairs([TRUTH], []), ValueError, "1 predictions"),
        (lambda: teds_pairs([], [], workers=0), ValueError, "workers"),
    ],
)
def test_bad_arguments(call, error, message):
    with pytest.raises(error, match=message):
        call()


@pytest.mark.parametrize("missing", ["lxml", "rapidfuzz"])
def test_a_missing_extra_is_named(missing):
    program = f"""
        import sys
        sys.modules["{missing}"] = None
        import urted
        try:
            urted.teds("", "")
        except ImportError as error:
            print(error)
    """
    assert b"pip install 'urted[teds]'" in run(program)
