"""Collections, held to one call of `distance` for each pair."""

import re
from math import inf

import numpy
import pytest
from hypothesis import given, settings, strategies
from scipy.spatial.distance import squareform

import urted
from support import SAMPLES, as_urted, random_tree, trees

COLLECTIONS = strategies.lists(trees(["", "a", "b"], most=5).map(as_urted), max_size=7)
OPTIONS = strategies.fixed_dictionaries(
    {},
    optional={
        "rooted": strategies.booleans(),
        "mirror": strategies.booleans(),
        "normalized": strategies.booleans(),
        "max_distance": strategies.sampled_from([0, 1, 2.5, inf]),
        "workers": strategies.sampled_from([2, -1]),
        "delete_cost": strategies.sampled_from([2, inf, lambda label: 1 + len(label)]),
        "relabel_cost": strategies.sampled_from([0.5, lambda old, new: (old < new) + 0.25]),
    },
)


def one_by_one(a, b, options):
    distances = [urted.distance(old, new, **options) for old in a for new in b]
    return numpy.array(distances).reshape(len(a), len(b))


def listed(matches):
    return list(zip(*(field.tolist() for field in matches), strict=True))


@pytest.mark.filterwarnings("ignore::urted.CostWarning")
@given(COLLECTIONS, COLLECTIONS, OPTIONS)
def test_matrices(a, b, options):
    between, within = one_by_one(a, b, options), one_by_one(a, a, options)
    numpy.testing.assert_array_equal(urted.cdist(a, iter(b), **options), between, strict=True)
    numpy.testing.assert_array_equal(urted.cdist(a, a, **options), within, strict=True)
    assert urted.pdist(a, **options).tolist() == within[numpy.triu_indices(len(a), 1)].tolist()
    count = min(len(a), len(b))
    assert urted.cpdist(a[:count], b[:count], **options).tolist() == between.diagonal().tolist()


@settings(max_examples=40)
@given(COLLECTIONS, COLLECTIONS, OPTIONS)
def test_joins_and_their_shards(a, b, options):
    options = {"max_distance": 2} | options
    right = [
        (*at, found) for at, found in numpy.ndenumerate(one_by_one(a, b, options)) if found < inf
    ]
    assert listed(urted.join(a, b, **options)) == right

    within = one_by_one(a, a, options)
    both_ways = [
        (i, j, found) for (i, j), found in numpy.ndenumerate(within) if i != j and found < inf
    ]
    whole = listed(urted.join(a, **options))
    once = [(i, j, found) for i, j, found in both_ways if i < j]
    assert whole == both_ways or (whole == once and (within == within.T).all())
    parts = [urted.join(a, shard=(number, 3), **options) for number in (1, 2, 3)]
    assert [pair for part in parts for pair in listed(part)] == whole


@given(COLLECTIONS, strategies.none() | COLLECTIONS, strategies.integers(1, 8), OPTIONS)
def test_nearest(queries, library, k, options):
    distances = one_by_one(queries, queries if library is None else library, options)
    if library is None:
        numpy.fill_diagonal(distances, inf)
    found = urted.nearest(queries, library, k=k, **options)
    assert found.tree.shape == found.distance.shape == (len(queries), k)
    for row, places, values in zip(distances, *found, strict=True):
        ranked = sorted((value, place) for place, value in enumerate(row) if value < inf)
        assert list(zip(values, places, strict=True)) == (ranked + [(inf, -1)] * k)[:k]


def test_scipy_takes_the_condensed_form():
    trees = [random_tree(12, seed) for seed in range(9)]
    assert (squareform(urted.pdist(trees)) == urted.cdist(trees, trees)).all()


def test_texts_copies_and_types():
    tree = urted.Tree("(...)")
    matches = urted.join([tree, "(....)", tree], max_distance=1, costs="rna")
    assert listed(matches) == [(0, 1, 1), (0, 2, 0), (1, 2, 1)]
    assert [field.dtype for field in matches] == ["int64", "int64", "float64"]
    assert all(field.flags.writeable and field.flags.aligned for field in matches)
    assert urted.nearest([tree, "(....)", tree]).tree.tolist() == [[2], [0], [0]]


def test_a_function_is_asked_once_for_the_whole_collection():
    asked = []
    trees = [random_tree(12, seed, "ab") for seed in range(9)]
    urted.pdist(trees, relabel_cost=lambda *labels: asked.append(labels) or 1, workers=2)
    assert sorted(asked) == [("a", "a"), ("a", "b"), ("b", "a"), ("b", "b")]


@pytest.mark.parametrize(
    ("call", "exception", "message"),
    [
        (lambda: urted.cdist("{a}", ["{a}"]), TypeError, "in a list"),
        (lambda: urted.pdist(["{a}", "{b"]), ValueError, "in item 1"),
        (lambda: urted.pdist(["(.)", "{b}"], costs="rna"), ValueError, "(?s)is 'b'.*in item 1"),
        (lambda: urted.cdist(["{a}"], ["{a}", 2]), TypeError, "item 1 of the second collection"),
        (lambda: urted.nearest(["(.)"], ["{a}"], costs="rna"), ValueError, "item 0 of the second"),
        (lambda: urted.pdist(["(a);", "(a:-1);"], costs="weights"), ValueError, "negative.*item 1"),
        (lambda: urted.pdist(SAMPLES / "rings.dbn"), TypeError, "urted.read"),
        (lambda: urted.pdist(["{a}"], delete_cost=[1]), ValueError, "one pair"),
        (lambda: urted.cpdist(["{a}"], []), ValueError, "paired off"),
        (lambda: urted.join(["{a}"]), TypeError, "max_distance"),
        (lambda: urted.join(["{a}"], max_distance=1, shard=(0, 2)), ValueError, "from 1 to n"),
        (lambda: urted.nearest(["{a}"], k=0), ValueError, "at least 1"),
        (lambda: urted.nearest(["{a}"], k=2**60), MemoryError, "memory"),
    ],
)
def test_bad_calls_are_named(call, exception, message):
    with pytest.raises(exception) as caught:
        call()
    # `match` would search the exception's notes too.
    assert re.search(message, str(caught.value))
