"""Mappings, scripts and pictures."""

from math import inf
from xml.etree import ElementTree

import pytest
from hypothesis import given, strategies

import urted
from support import as_urted, edges, rootings, trees
from urted import Tree

TREES = trees(["", "a", "b"])


def edit(a, b, rooted, script):
    """Runs a script, and returns the forest that it leaves."""
    children = {None: []}
    labels = {("a", node): label for node, label in enumerate(a.labels)}
    for node, parent in enumerate(a.parents):
        children["a", node] = []
        children[None if parent < 0 else ("a", parent)].append(("a", node))
    if not rooted and not a.labels[0]:
        children[None] = children.pop(("a", 0))
    for step in script:
        if step.operation == "contract":
            below = children.pop(("a", step.a))
            [siblings] = [nodes for nodes in children.values() if ("a", step.a) in nodes]
            place = siblings.index(("a", step.a))
            siblings[place : place + 1] = below
        elif step.operation == "relabel":
            labels["a", step.a] = b.labels[step.b]
        else:
            siblings = children[step.below]
            start = len(siblings) if step.first is None else siblings.index(step.first)
            run = slice(start, start + step.adopts)
            children["b", step.b], siblings[run] = siblings[run], [("b", step.b)]
            labels["b", step.b] = b.labels[step.b]

    def forest(top):
        return tuple((labels[node], forest(node)) for node in children[top])

    return forest(None)


@given(TREES, TREES, strategies.booleans(), strategies.sampled_from([None, 0.5, lambda x: len(x)]))
def test_the_script_turns_a_into_b_at_its_rooting(a, b, rooted, delete):
    old, new = (Tree.from_parents(tree.parents, tree.labels) for tree in map(as_urted, (a, b)))
    found = urted.align(old, new, rooted=rooted, delete_cost=delete)
    assert found.distance == urted.distance(old, new, rooted=rooted, delete_cost=delete)
    assert sum(step.cost for step in found.script) == found.distance
    assert edit(old, new, rooted, found.script) == list(rootings(edges(b, rooted)))[found.rooting]
    for side, (tree, unmatched) in enumerate([(old, found.deleted), (new, found.inserted)]):
        first = 0 if rooted or tree.labels[0] else 1
        nodes = sorted(unmatched + [pair[side] for pair in found.pairs])
        assert nodes == list(range(first, len(tree)))


def test_nodes_are_the_callers_objects():
    a = {"label": "r", "below": [{"label": "x", "below": []}, {"label": "y", "below": []}]}
    b = {"label": "r", "below": [{"label": "y", "below": []}]}
    access = {"children": lambda node: node["below"], "label": lambda node: node["label"]}
    found = urted.align(Tree.from_objects(a, **access), Tree.from_objects(b, **access), rooted=True)
    assert [tuple(map(id, pair)) for pair in found.pairs] == [
        (id(a), id(b)),
        (id(a["below"][1]), id(b["below"][0])),
    ]
    assert found.deleted[0] is found.script[0].a is a["below"][0]
    assert (found.inserted, found.normalized, found.error_bound) == ([], 0.2, 0)


def test_reflection_and_reversed_edges():
    found = urted.align("{{a}{b}{c}}", "{{a}{c}{b}}", mirror=True)
    assert found.mirrored
    assert found.script == [urted.Step("mirror", 0)]
    assert urted.align("{a{b}}", "{b{a}}").reversed == [True, True]


def test_there_is_nothing_past_the_bound():
    found = urted.align("{a{b}}", "{c}", max_distance=1)
    assert (found.distance, found.pairs, found.script, found.rooting) == (inf, [], [], None)
    assert found._repr_svg_() is None
    with pytest.raises(ValueError, match="no picture"):
        found.svg()


@pytest.mark.parametrize("costs", [{}, {"delete_cost": 2}, {"delete_cost": lambda _: 2}])
def test_the_picture_shows_labels_and_names_as_text(costs):
    a = Tree.from_parents([-1, 0, 0], ["<script>&", 42, ("x", 1)], name="<b>left")
    picture = ElementTree.fromstring(urted.align(a, "{fox{42}}", **costs)._repr_svg_())
    assert picture.tag == "{http://www.w3.org/2000/svg}svg"
    texts = "\n".join(picture.itertext())
    assert all(text in texts for text in ["<script>&", "42", "('x', 1)", "fox", "<b>left"])


@pytest.mark.parametrize("costs", [{"costs": "rna"}, {"delete_cost": 2}])
def test_rna_base_by_base(costs):
    rows = urted.align("GAAACUGGAAAACC\n(...).((....))", "((....))(...)", **costs).rna()
    assert rows == (("(...).((....))", "(...)-((....))"), ("GAAACUGGAAAACC", None), 9)
    with pytest.raises(ValueError, match="no RNA structure"):
        urted.align("{a}", "(...)").rna()
