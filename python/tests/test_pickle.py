"""A pickled Tree is a stored format."""

import pickle
from pathlib import Path

import pytest
from lxml import etree

import urted
from support import run
from urted import Tree

# Written once, by `pickle.dumps(samples(), protocol=4)`. Never rewrite it: add a file for a new format.
STORED = Path(__file__).with_name("trees-format-1.pickle")


def samples():
    return [
        Tree("((a:1,b:2):0.5,(c,é):0.25);"),
        Tree(">hairpin\nGAAAC\n(...)"),
        Tree.from_parents([2, 2, -1, 0], [1.5, ("x", 2), None, b"y"], name="mixed"),
        Tree.from_coordinates([(0, 0), (0, 2), (3, 0), (-1, -1)], [(0, 1), (0, 2), (3, 0)], root=1),
        Tree.from_parents([]),
    ]


def assert_are_samples(trees):
    assert trees == samples()
    for tree, sample in zip(trees, samples(), strict=True):
        assert (tree.name, tree.labels, tree.weights) == (
            sample.name,
            sample.labels,
            sample.weights,
        )
        assert urted.distance(tree, sample, costs="weights") == 0
        assert urted.align(tree, tree).svg() == urted.align(sample, sample).svg()


def test_stored_bytes_still_open():
    assert_are_samples(pickle.loads(STORED.read_bytes()))


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_every_protocol(protocol):
    assert_are_samples(pickle.loads(pickle.dumps(samples(), protocol)))


def test_another_process_numbers_labels_otherwise():
    program = """
        import pickle, sys, urted

        other = urted.Tree.from_parents(range(-1, 5), ["z", b"y", "é", "c", 1.5, "b"])
        trees = pickle.load(sys.stdin.buffer)
        assert urted.distance(trees[0], "(a,b,(c,é));") == 0
        assert urted.distance(trees[1], "(....)", costs="rna") == 1
        pickle.dump(trees, sys.stdout.buffer)
    """
    assert_are_samples(pickle.loads(run(program, input=pickle.dumps(samples()))))


def test_the_callers_objects_stay_behind():
    tree = Tree.from_objects(etree.XML("<a><b/></a>"), children=iter, label=lambda node: node.tag)
    restored = pickle.loads(pickle.dumps(tree))
    assert (restored, list(restored.nodes)) == (tree, [0, 1])


def test_a_later_format_is_refused():
    restore, (version, *state) = Tree("{a}").__reduce__()
    with pytest.raises(ValueError, match="newer urted"):
        restore(version + 1, *state)


def test_damage_is_refused_or_gives_a_sound_tree():
    restore, (version, name, (labels, rooted, unrooted, origin)) = samples()[0].__reduce__()

    def damaged(form):
        absent, edges = form
        yield from ((other, edges) for other in ([], [1], [4, 0], [0, 0], [0, 99], [1, 2]))
        yield absent, edges[:-1]
        for place in range(len(edges)):
            for byte in (0, 1, 255):
                yield absent, edges[:place] + bytes([byte]) + edges[place + 1 :]

    states = [(labels[1:], rooted, unrooted, origin)]
    states += [(labels, form, unrooted, origin) for form in damaged(rooted)]
    states += [(labels, rooted, form, origin) for form in damaged(unrooted)]
    refused = 0
    for state in states:
        try:
            tree = restore(version, name, state)
        except ValueError:
            refused += 1
        else:
            assert urted.align(tree, tree, delete_cost=[1] * len(tree)).distance == 0
            assert len(tree.labels) == len(tree.parents) == 7
    assert refused > len(states) / 4
