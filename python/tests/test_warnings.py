"""Costs that may not do what was meant."""

import pytest

import urted
from support import SAMPLES

pytestmark = pytest.mark.filterwarnings("error")
TREES = ["{cat{tail}}", "{lynx}"]
CALLS = [
    lambda trees, **options: urted.distance(*trees, **options),
    lambda trees, **options: urted.align(*trees, **options),
    lambda trees, **options: urted.every_rooting(*trees, **options),
    lambda trees, **options: urted.cdist(trees[:1], trees[1:], **options),
    lambda trees, **options: urted.cpdist(trees[:1], trees[1:], **options),
    lambda trees, **options: urted.join(trees, max_distance=9, **options),
    urted.pdist,
    urted.nearest,
]


@pytest.mark.parametrize(
    "costs",
    [
        {"delete_cost": 2},
        {"delete_cost": len},
        {"relabel_cost": lambda old, new: old < new},
        {"costs": {"delete": {"tail": 2}, "insert": {"tail": 3}}},
        {"costs": "features", "insert_cost": 2},
        {"costs": "rna-sequence", "insert_cost": 2},
    ],
)
def test_pdist_says_that_it_drops_a_direction(costs):
    trees = TREES
    if isinstance(costs.get("costs"), str):
        trees = [urted.Tree("GA\n..", features=[1, 2]), urted.Tree("GAC\n...", features=[1, 2, 3])]
    with pytest.warns(urted.CostWarning, match="cdist") as caught:
        urted.pdist(trees, **costs)
    assert [warning.filename for warning in caught] == [__file__]


def test_pdist_is_silent_where_the_directions_agree():
    assert urted.pdist(TREES, delete_cost=2, insert_cost=2) == [3]
    assert urted.pdist(TREES, delete_cost=len, insert_cost=len, relabel_cost=str.__ne__) == [4]
    assert urted.pdist(TREES, costs={"relabel": {("cat", "lynx"): 0.5}}) == [1.5]
    assert len(urted.pdist(urted.read(SAMPLES / "rings.dbn"), costs="rna-curated")) == 6


@pytest.mark.parametrize("call", CALLS)
def test_a_cost_file_that_matches_no_label(call, tmp_path):
    path = tmp_path / "costs.csv"
    path.write_text("delete,fin,2\n")
    with pytest.warns(urted.CostWarning, match="none of its labels occurs"):
        call(TREES, costs=path)
    path.write_text("delete,lynx,2\ndelete,Tail,2\n")
    with pytest.warns(urted.CostWarning, match="another case"):
        call(TREES, costs=path)
    path.write_text("delete,lynx,2\ndelete,fin,2\n")
    call(TREES, costs=path)


def test_a_dictionary_that_matches_no_label_of_a_collection():
    costs = {"delete": {1: 5}, "relabel": {(1, 2): 5}}
    assert urted.distance("{1}", "{2}", costs=costs) == 1
    with pytest.warns(urted.CostWarning, match="no label of costs"):
        urted.pdist(["{1}", "{2}"], costs=costs)


@pytest.mark.parametrize("call", CALLS)
def test_lengths_that_are_partly_missing(call):
    trees = ["(a:1,b:2,c:3);", "(a:1,b,c:3);"]
    with pytest.warns(urted.CostWarning, match="length"):
        call(trees, costs="weights")
    call(trees)
    call([trees[0], "(a,b,c);"], costs="weights")


@pytest.mark.parametrize("call", CALLS)
def test_sequences_under_costs_that_ignore_them(call):
    molecules = [">a\nGAUUACA", urted.Tree.from_rna("CCCCCCC")]
    with pytest.warns(urted.CostWarning, match="rna-sequence") as caught:
        call(molecules)
    assert [warning.filename for warning in caught] == [__file__]
    call(molecules, costs="rna-sequence")
