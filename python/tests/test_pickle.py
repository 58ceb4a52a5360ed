"""A pickled Tree or Alignment is a stored format, and every result can be pickled."""

import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy
import pytest
from lxml import etree

import urted
from support import run
from urted import Tree

# Each was written once, by `pickle.dumps(..., protocol=4)`: format 1 of `samples()`, and format 2 of
# `(samples(), later_samples(), alignments())`. Never rewrite one: add a file for a new format.
STORED = Path(__file__).with_name("trees-format-1.pickle")
STORED_2 = Path(__file__).with_name("trees-format-2.pickle")

pytestmark = pytest.mark.filterwarnings("ignore:.*only some edges have lengths")


def samples():
    return [
        Tree("((a:1,b:2):0.5,(c,é):0.25);"),
        Tree(">hairpin\nGAAAC\n(...)"),
        Tree.from_parents([2, 2, -1, 0], [1.5, ("x", 2), None, b"y"], name="mixed"),
        Tree.from_coordinates([(0, 0), (0, 2), (3, 0), (-1, -1)], [(0, 1), (0, 2), (3, 0)], root=1),
        Tree.from_parents([]),
    ]


def later_samples():
    return [
        Tree.from_rna("GGAAACCU", "((...)).", name="hairpin"),
        Tree.from_rna("AGGTTTCG"),
        Tree.from_parents([1, -1, 1], features=[[1, 2.5], [0, 0], [-3, 4]]),
        Tree({"a/b": [1, None]}),
        Tree("<r><b id='1'/><b>text</b></r>"),
        Tree("((a:1,b):2,c:1,d:1);"),
    ]


def alignments():
    hairpin, bare, _, document, _, _ = later_samples()
    return [
        urted.align("((a,b),(c,d));", "(d,c,(b,x),e);", mirror=True, delete_cost=0.5),
        urted.align("{r{b}{a{y}{x}}}", "{r{a{x}}{b}}", sort_children=True, rooted=True),
        urted.align(hairpin, "AGGAAAACC\n.((....))", costs="rna"),
        urted.align(hairpin, bare, costs="rna-sequence", both_strands=True),
        urted.align(document, {"a/b": [2]}),
        urted.align("{a{b}}", "{c}", max_distance=1),
    ]


def facts(found):
    """All that an alignment tells, with the message in place of what it refuses."""

    def told(name):
        try:
            value = getattr(found, name)
            return value() if callable(value) else value
        except ValueError as error:
            return str(error)

    return {name: told(name) for name in dir(found) if not name.startswith("_")}


def assert_are_later_samples(trees):
    assert trees == later_samples()
    hairpin, bare, featured, document, element, uneven = trees
    assert (hairpin.name, hairpin.sequence, bare.sequence) == ("hairpin", "GGAAACCU", "AGGTTTCG")
    assert urted.distance(hairpin, bare, costs="rna-sequence", both_strands=True) == 12
    assert urted.distance(hairpin, "((....)).", costs="rna") == 1
    assert featured.features.tolist() == [[1, 2.5], [0, 0], [-3, 4]]
    assert urted.distance(featured, later_samples()[2], costs="features") == 0
    assert (document.paths[-1], element.paths[-1]) == ("/a~1b/1", "/r/b[2]/text()")
    with pytest.warns(urted.CostWarning, match="length"):
        urted.distance(uneven, uneven, costs="weights")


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


def test_format_1_still_opens():
    trees = pickle.loads(STORED.read_bytes())
    assert_are_samples(trees)
    assert urted.distance(trees[1], "GAUAC\n(...)", costs="rna-sequence") == 8


def test_format_2_still_opens():
    trees, later_trees, stored = pickle.loads(STORED_2.read_bytes())
    assert_are_samples(trees)
    assert_are_later_samples(later_trees)
    # Of several cheapest mappings, today's code may find another than the stored one.
    assert [found.distance for found in stored] == [found.distance for found in alignments()]
    for found in stored[:-1]:
        assert sum(step.cost for step in found.script) == found.distance
        assert "<svg" in found.svg()
    assert stored[3].reverse_complement
    assert stored[3].rna().sequences == ("GGAAACCU", "CGAAACCU")


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_every_protocol(protocol):
    assert_are_samples(pickle.loads(pickle.dumps(samples(), protocol)))
    assert_are_later_samples(pickle.loads(pickle.dumps(later_samples(), protocol)))
    for found in alignments():
        assert facts(pickle.loads(pickle.dumps(found, protocol))) == facts(found)


def test_results_and_exceptions_come_back_from_a_process_pool():
    molecules, both = later_samples()[:2], {"costs": "rna-sequence", "both_strands": True}
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        found = pool.submit(urted.align, *molecules, **both).result()
        assert facts(found) == facts(urted.align(*molecules, **both))
        for search in (urted.join, urted.nearest):
            there = pool.submit(search, molecules, max_distance=99, **both).result()
            here = search(molecules, max_distance=99, **both)
            assert type(there) is type(here)
            numpy.testing.assert_equal(tuple(there), tuple(here))
            assert there.reverse_complement.all()
        for exception, message, *call in [
            (ValueError, "in item 1", urted.pdist, ["{a}", "{b"]),
            (UnicodeEncodeError, "in item 0", urted.pdist, ["{\ud800}"]),
            (TypeError, "from_objects", Tree, 3),
            (FileNotFoundError, "absent", urted.read, "absent"),
            (MemoryError, "memory", partial(urted.nearest, k=2**60), ["{a}"]),
        ]:
            with pytest.raises(exception, match=message):
                pool.submit(*call).result()
    for value in (found.script, found.rna(), urted.ReadWarning, urted.CostWarning):
        assert pickle.loads(pickle.dumps(value)) == value


def test_equal_trees_give_equal_bytes():
    word = "word"
    copies = ["".join(word) for _ in range(4)]
    for one, *others in [
        [
            Tree("{{fox{b}}{ant}}"),
            Tree("((b)fox,ant);", keep_root=True),
            Tree.from_parents([-1, 0, 1, 0], ["", "fox", "b", "ant"]),
            pickle.loads(pickle.dumps(Tree("{{fox{b}}{ant}}"))),
        ],
        [Tree("GAC\n(.)"), Tree("1 G 3\n2 A 0\n3 C 1\n"), Tree.from_rna("GAC", "(.)")],
        [Tree({"x": 1, "y": [2]}), Tree('{"y": [2], "x": 1}')],
        [
            Tree.from_parents([-1, 0], [word, (word, word)], name=word),
            Tree.from_parents([-1, 0], [copies[0], tuple(copies[1:3])], name=copies[3]),
        ],
    ]:
        for other in others:
            assert other == one
            assert pickle.dumps(other) == pickle.dumps(one)


def test_the_bytes_do_not_depend_on_the_trees_made_before():
    program = """
        import pickle, sys, urted

        other = urted.Tree("{zebra{bee}{ant}}")
        pickle.dump(urted.Tree("{ant{bee}{zebra}}"), sys.stdout.buffer)
    """
    assert run(program) == pickle.dumps(Tree("{ant{bee}{zebra}}"))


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
    assert pickle.loads(pickle.dumps(urted.align(tree, tree))).pairs == [(0, 0), (1, 1)]


@pytest.mark.parametrize("value", [Tree("{a}"), urted.align("{a}", "{b}")])
def test_a_later_format_is_refused(value):
    restore, (version, *state) = value.__reduce__()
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
