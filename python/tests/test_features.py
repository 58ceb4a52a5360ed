"""Feature vectors on nodes."""

import sys
from math import inf, nan

import numpy
import pytest
from hypothesis import given, strategies

import urted
from support import COSTS, expected, random_tree, trees
from urted import Tree

# The oracle's labels are the vectors. An unlabelled root is only a vertex, so it has none.
TREES = trees([(0, 0), (0.5, 1), (2, -1), (0.25, 0)], most=6)


def featured(tree, root_label):
    return Tree.from_objects(
        (tree[0], tree[1], "root"),
        children=lambda node: node[1],
        label=lambda node: root_label if len(node) == 3 else "node",
        features=lambda node: node[0],
    )


@given(TREES, TREES, strategies.booleans(), strategies.booleans(), COSTS, COSTS, COSTS)
def test_pairs_agree_with_the_recurrence(a, b, rooted, is_bare, delete, insert, scale):
    def match(old, new):
        return scale * abs(old[0] - new[0]) + 2 * abs(old[1] - new[1])

    seen = [("", tree[1]) if is_bare and not rooted else tree for tree in (a, b)]
    right = expected(*seen, rooted, lambda _: delete, lambda _: insert, match)
    a, b = (featured(tree, "" if is_bare else "root") for tree in (a, b))
    options = {"delete_cost": delete, "insert_cost": insert, "feature_scales": [scale, 2]}
    found = urted.align(a, b, costs="features", rooted=rooted, **options)
    assert found.distance == sum(step.cost for step in found.script) == right
    assert urted.distance(a, b, costs="features", rooted=rooted, **options) == right


def test_each_builder_takes_a_row_for_each_node():
    rows = numpy.array([[9, 9], [1, 2], [3, 4], [5, 6]], numpy.float32)
    star = Tree.from_parents([-1, 0, 0, 0], features=rows)
    points, edges = [(0, 0), (0, 1), (-1, -1), (1, -1)], [(0, 1), (0, 2), (0, 3)]
    others = [
        Tree("{{a}{b}{c}}", features=rows.tolist()),
        Tree.from_parents([3, 3, 3, -1], features=numpy.asfortranarray(rows[[1, 2, 3, 0]])),
        Tree.from_objects([[], [], []], children=iter, label=lambda _: "", features=rows),
        Tree.from_coordinates(points, edges, features=rows[1:]),
    ]
    rows[1] = 0
    assert star.features.tolist() == [[9, 9], [1, 2], [3, 4], [5, 6]]
    assert urted.cdist([star], others, costs="features").tolist() == [[0] * 4]
    assert Tree("{a}").features is None
    assert Tree("{a{b}}", features=[1, 2]).features.tolist() == [[1], [2]]


def test_features_count_in_equality():
    one, same, other = (Tree("{a}", features=[[1, last]]) for last in (2, 2, 3))
    assert len({one, same, other, Tree("{a}")}) == 3
    assert one == same != other


def test_an_edge_list_has_them_as_columns():
    tree = Tree("vertex,a,0,0\nvertex,b,0,1\nvertex,c,1,1\nedge,a,b,,1,2\nedge,b,c,,3,4\n")
    assert tree.features.tolist() == [[1, 2], [3, 4]]
    assert (
        urted.distance(tree, Tree("{{}{}}", features=[[0, 0], [3, 4], [1, 2.5]]), costs="features")
        == 0.5
    )


@pytest.mark.parametrize("options", [{}, {"workers": 2, "mirror": True, "feature_scales": (1, 2)}])
def test_collections_of_trees_that_differ_only_in_features(options):
    rng, parents = numpy.random.default_rng(1), random_tree(9, 1).parents
    shapes = [Tree.from_parents(parents, features=rng.integers(0, 4, (9, 2)) / 8) for _ in range(8)]
    options = {"costs": "features", **options}
    right = numpy.array([[urted.distance(a, b, **options) for b in shapes] for a in shapes])
    later = numpy.triu_indices(8, 1)
    assert right[later].min() > 0
    assert (urted.cdist(shapes, shapes, **options) == right).all()
    assert (urted.pdist(shapes, **options) == right[later]).all()
    assert (urted.cpdist(shapes, shapes[::-1], **options) == right[:, ::-1].diagonal()).all()
    bound = numpy.median(right[later])
    matches = urted.join(shapes, max_distance=bound, **options)
    assert matches.distance.tolist() == [found for found in right[later] if found <= bound]
    assert (urted.nearest(shapes, k=3, **options).distance == numpy.sort(right)[:, 1:4]).all()


def test_python_is_not_called_for_each_pair():
    def calls(count):
        shapes = [Tree("{a{b}}", features=[number, 1]) for number in range(count)]
        events = []
        sys.setprofile(lambda *event: events.append(event))
        urted.pdist(shapes, costs="features")
        sys.setprofile(None)
        return len(events)

    calls(2)
    assert calls(100) < 100 * 99 / 2


@pytest.mark.parametrize(
    ("features", "exception", "message"),
    [
        ([[1, 2], [3]], ValueError, "node 1 has 1 features, and node 0 has 2"),
        ([[1, 2], [3, nan]], ValueError, "feature 1 of node 1 is nan"),
        ([[-inf], [0]], ValueError, "feature 0 of node 0 is -inf"),
        ([[1, 2]], ValueError, "each of the 2 nodes"),
        ([[], []], ValueError, "one or more"),
        (numpy.ones((2, 2, 2)), ValueError, r"\(2, 2, 2\)"),
        ([["1"], ["2"]], TypeError, "real numbers"),
        ([1j, 2], TypeError, "real numbers"),
        (3, TypeError, "a row for each node"),
    ],
)
def test_bad_features_are_named(features, exception, message):
    with pytest.raises(exception, match=message):
        Tree.from_parents([-1, 0], features=features)


@pytest.mark.parametrize(
    ("other", "options", "exception", "message"),
    [
        (None, {}, ValueError, "has none"),
        ([[1]], {}, ValueError, "length 1"),
        ([[1, 2]], {"feature_scales": [1]}, ValueError, "scale"),
        ([[1, 2]], {"feature_scales": [1, -1]}, ValueError, "scale"),
        ([[1, 2]], {"feature_scales": [1, nan]}, ValueError, "scale"),
        ([[1, 2]], {"feature_scales": 2}, TypeError, "a number for each feature"),
        ([[1, 2]], {"feature_scales": [1, 1], "costs": "unit"}, ValueError, "goes with"),
        ([[1, 2]], {"relabel_cost": 2}, ValueError, "not relabel_cost"),
        ([[1, 2]], {"delete_cost": len}, TypeError, "delete_cost is a number"),
    ],
)
def test_bad_comparisons_are_named(other, options, exception, message):
    pair = [Tree("{a}", features=[[1, 2]]), Tree("{a}", features=other)]
    with pytest.raises(exception, match=message):
        urted.distance(*pair, **{"costs": "features", **options})
    with pytest.raises(exception, match=message if options else "item 1"):
        urted.pdist(pair, **{"costs": "features", **options})
