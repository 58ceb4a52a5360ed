"""JSON, XML, dicts and lists, and sorting children."""

import json
import random
from xml.etree import ElementTree

import pytest
from hypothesis import given, strategies

import urted
from support import as_urted, bracket, rootings, trees
from urted import Tree

SCALARS = strategies.none() | strategies.booleans() | strategies.integers() | strategies.floats()
TEXTS = strategies.text('a{}/~\\" \u00a0\r\né😀', max_size=3)


def containers(items):
    return strategies.lists(items, max_size=3) | strategies.dictionaries(TEXTS, items, max_size=3)


VALUES = containers(strategies.recursive(SCALARS | TEXTS, containers, max_leaves=6))


@given(VALUES)
def test_a_value_is_the_tree_of_its_json(value):
    text = json.dumps(value, indent=2, sort_keys=True, ensure_ascii=False)
    tree = Tree(value)
    assert tree == Tree(text, format="json")
    for path in tree.paths:
        part = value
        for step in path.split("/")[1:]:
            part = part[
                int(step) if type(part) is list else step.replace("~1", "/").replace("~0", "~")
            ]


def test_values_stand_for_trees_in_every_call():
    a, b = {"n": 1, "tags": ["x", "y"]}, {"tags": ["x", "z"], "n": 1}
    assert urted.distance(a, b) == urted.distance(a, json.dumps(b), rooted=True) == 1
    assert urted.distance([1, 2], [1]) == urted.distance(Tree(["{a}"]), []) == 1
    assert urted.pdist([a, b, a]).tolist() == [1, 0, 1]
    assert urted.align(a, b).paths == [("/tags/1", "/tags/1")]
    assert urted.align([1], [1, 2]).paths == [(None, "/1")]
    # As ever, a dict in the place of a collection is its keys.
    assert urted.pdist({"{a}": a, "{b{c}}": b}).tolist() == [2]


def test_xml_and_json_lines(tmp_path):
    found = urted.align('<r><b x="1" y="2"/><b/></r>', "<r>\n <b y='2' x='3'/><b><c/></b></r>")
    assert found.distance == 2
    assert found.paths == [("/r/b[1]/@x", "/r/b[1]/@x"), (None, "/r/b[2]/c")]
    (tmp_path / "lines").write_text('{"a": 1}\n[true]\n')
    assert urted.read(tmp_path / "lines") == [Tree({"a": 1}), Tree([True])]
    assert Tree("{a}").paths is None


@pytest.mark.parametrize("sort_children", [False, True])
def test_the_picture_gives_true_paths(sort_children):
    picture = urted.align({"list": [9, 1]}, {"list": [9, 2]}, sort_children=sort_children).svg()
    titles = [text for text in ElementTree.fromstring(picture).itertext() if "/list/1" in text]
    assert [title.split()[:2] for title in titles] == [["A4", '"1":'], ["B4", '"2":']]


def nested(depth):
    value = []
    for _ in range(depth):
        value = [value]
    return value


@pytest.mark.parametrize(
    ("call", "exception", "message"),
    [
        (lambda: Tree({"a": {1}}), TypeError, "has no set"),
        (lambda: Tree({}, format="bracket"), ValueError, "read as JSON"),
        (lambda: Tree(nested(10**6)), ValueError, "deep"),
        (lambda: urted.distance([Tree("{a}")], Tree("{a}")), TypeError, "out of a collection"),
        (lambda: urted.distance("{a}", ["{a}"]), TypeError, "cdist"),
        (lambda: urted.align("{a}", "{b}").paths, ValueError, "JSON or XML"),
    ],
)
def test_bad_calls_are_named(call, exception, message):
    with pytest.raises(exception, match=message):
        call()


def shuffled(tree, rng):
    return tree[0], tuple(shuffled(child, rng) for child in rng.sample(tree[1], len(tree[1])))


@given(trees(["a", "b", 1, "1", (2,)], most=12), strategies.integers(0, 99))
def test_sorting_hides_the_order_and_the_root(tree, seed):
    rng = random.Random(seed)
    a, b = as_urted(tree), as_urted(shuffled(tree, rng))
    assert urted.distance(a, b, sort_children=True, rooted=True) == 0
    turned = as_urted(shuffled(("", rng.choice(list(rootings((tree,))))), rng))
    assert urted.pdist([a, b, turned], sort_children=True).tolist() == [0, 0, 0]


@given(trees(), trees())
def test_a_sorted_alignment_is_in_the_nodes_as_given(a, b):
    a, b = Tree(bracket(a)), Tree(bracket(b))
    found = urted.align(a, b, sort_children=True, rooted=True)
    changed = sum(a.labels[old] != b.labels[new] for old, new in found.pairs)
    assert found.distance == changed + len(a) + len(b) - 2 * len(found.pairs)


def test_the_order_is_by_text_whichever_label_came_first():
    for first, middle, last in ["pqr", "zyx"]:
        kept = Tree.from_parents([-1, 0, 0], [first, middle, last])
        least, _, most = sorted(kept.labels)
        a, b = f"{{t{{{most}}}{{{least}}}}}", f"{{t{{{most}}}{{!}}}}"
        c = f"{{t{{{most}}}{{~}}}}"
        assert urted.cdist([a], [b, c], sort_children=True, rooted=True).tolist() == [[1, 2]]
