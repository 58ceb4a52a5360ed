"""Making trees, reading them, and their labels."""

import copy
import gc
import gzip
import os
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from math import nan

import numpy
import pytest

import urted
from support import SAMPLES, run
from urted import Tree


def leaf(label):
    return Tree.from_parents([-1], [label])


def test_what_a_tree_shows():
    tree = Tree("((a:2,b:3)c:4,d:5,e)r:6;")
    assert (len(tree), tree.name, list(tree.nodes)) == (6, None, [0, 1, 2, 3, 4, 5])
    assert tree.labels == list("rcabde")
    assert tree.parents == [-1, 0, 1, 1, 0, 0]
    assert tree.weights == [6, 4, 2, 3, 5, 1]
    same = Tree.from_parents(numpy.array(tree.parents), "rcabde", weights=tree.weights, name="t")
    assert same == tree != Tree("((a,b)c,d,e)r;")
    assert len({same, tree}) == 1
    assert repr(same) == "<urted.Tree 't' of 6 nodes>"


def test_a_tree_is_immutable():
    tree = Tree("{a{b}}")
    tree.labels.clear()
    assert tree.labels == ["a", "b"]
    assert copy.deepcopy(tree) is tree
    for attribute in ("name", "labels", "other"):
        with pytest.raises(AttributeError):
            setattr(tree, attribute, 1)


def test_parents_in_any_order():
    tree = Tree.from_parents([2, 2, None, 0], ["a", "b", None, "c"])
    assert tree.parents == [2, 2, -1, 0]
    assert urted.align(tree, "{{a{c}}{b}}").pairs == [(0, 1), (3, 2), (1, 3)]
    assert urted.distance(tree, "{{a{c}}{b}}") == 0
    assert urted.distance(Tree.from_parents([]), tree, rooted=True) == 4


def test_coordinates():
    points, edges = numpy.array([[0, 2], [0, 0], [-3, 0], [4, 0]]), [(1, 0), (1, 2), (3, 1)]
    fork = Tree.from_coordinates(points, numpy.array(edges), "abc", root=1)
    turned = Tree.from_coordinates(points[:, ::-1] * (-1, 1), edges, "abc", root=3)
    flipped = Tree.from_coordinates(points * (-1, 1), edges, "abc")
    assert (fork.weights, fork.parents) == ([2, 3, 4], [-1, -1, -1])
    found = urted.align(fork, turned, costs="weights")
    assert (found.distance, sorted(found.pairs)) == (0, [(0, 0), (1, 1), (2, 2)])
    assert found.svg().count("NaN") == 0
    assert urted.distance(fork, flipped) == 2


@pytest.mark.parametrize(
    ("make", "exception", "message"),
    [
        (lambda: Tree("{a{b}"), ValueError, "text:1:1"),
        (lambda: Tree("{a}\n{b}"), ValueError, "2 trees"),
        (lambda: Tree(""), ValueError, "no tree"),
        (lambda: Tree("{\ud800}"), UnicodeEncodeError, "surrogate"),
        (lambda: Tree(SAMPLES), TypeError, "urted.read"),
        (lambda: Tree("([.)]"), ValueError, "unpair_crossing=True"),
        (lambda: Tree("{a}", format="xml"), ValueError, "newick"),
        (lambda: Tree("{a}", encoding="none"), ValueError, "encoding"),
        (lambda: Tree("{a}", rooted=True), TypeError, "'rooted'"),
        (lambda: Tree.from_parents([1, 0]), ValueError, "cycle"),
        (lambda: Tree.from_parents([-1, -1]), ValueError, "not connected"),
        (lambda: Tree.from_parents([-1, 2**32 - 1]), ValueError, "no node"),
        (lambda: Tree.from_parents([-1, 0.0]), TypeError, "integer"),
        (lambda: Tree.from_parents([-1, 0], "a"), ValueError, "1 labels, not 2"),
        (lambda: Tree.from_parents([-1, 0], weights=[1]), ValueError, "1 labels or weights"),
        (lambda: Tree.from_parents([], weights=[1]), ValueError, "1 labels or weights"),
        (lambda: leaf([]), TypeError, "unhashable"),
        (lambda: Tree.from_coordinates([(0, 0), (0, 0)], [(0, 1)]), ValueError, "coincide"),
        (lambda: Tree.from_coordinates([(0, 0), (nan, 0)], [(0, 1)]), ValueError, "finite"),
        (lambda: Tree.from_coordinates([(0, 0), (1, 0)], [(0, -1)]), ValueError, "not exist"),
        (lambda: Tree.from_coordinates([(0, 0), (1, 0)], [(0, 1)], root=2), ValueError, "root"),
        (lambda: Tree.from_coordinates([(0, 0)], [], root=2), ValueError, "root"),
        (lambda: urted.read(SAMPLES / "absent"), FileNotFoundError, "absent"),
    ],
)
def test_bad_input_is_named(make, exception, message):
    with pytest.raises(exception, match=message):
        make()


@pytest.mark.parametrize(("lead", "length"), [(0, 1), (0, 2), (5, 1), (3, 7), (1000, 1025)])
def test_a_cycle_is_refused(lead, length):
    nodes = [[[]] for _ in range(lead + length)]
    for node, following in zip(nodes, [*nodes[1:], nodes[lead]], strict=True):
        node.append(following)
    with pytest.raises(ValueError, match="form a cycle: a node of type list"):
        Tree.from_objects(nodes[0], children=iter, label=len)


def test_a_shared_object_is_a_node_on_each_path():
    twice = [[]] * 2
    tree = Tree.from_objects([twice, twice], children=iter, label=len, weight=len)
    assert tree.parents == [-1, 0, 1, 1, 0, 4, 4]
    assert tree.weights == tree.labels == [2, 2, 0, 0, 2, 0, 0]


@pytest.mark.parametrize("name", ["animals.nex", "animals.nwk", "figures.csv", "rings.dbn"])
def test_files_plain_and_packed(name, tmp_path):
    trees = urted.read(SAMPLES / name)
    (tmp_path / "packed").write_bytes(gzip.compress((SAMPLES / name).read_bytes()))
    assert urted.read(str(tmp_path / "packed")) == trees
    assert len({tree.name for tree in trees}) == len(trees) > 1


def test_a_directory_of_rna_formats(tmp_path):
    (tmp_path / "one.bpseq").write_text("1 G 5\n2 A 0\n3 A 0\n4 A 0\n5 C 1\n")
    (tmp_path / "two.sto").write_text("# STOCKHOLM 1.0\ntwo GAAAC\n#=GC SS_cons <...>\n//\n")
    trees = urted.read(tmp_path)
    assert [tree.name for tree in trees] == ["one", "two"]
    assert trees == [Tree("(...)")] * 2


def test_reading_options():
    assert urted.distance("((a,b),(c,d));", "(a,b,(c,d));") == 0
    assert urted.distance(Tree("((a,b),(c,d));", keep_root=True), "(a,b,(c,d));") == 1
    assert Tree("((a,b)98,c,d);", ignore_inner_labels=True) == Tree("((a,b),c,d);")
    assert Tree("(a_b,c);", underscores_as_blanks=True).labels == ["", "a b", "c"]
    assert Tree("([.)]", unpair_crossing=True) == Tree("(..).")
    assert Tree(b"{\xe9}", encoding="windows-1252").labels == ["é"]
    assert Tree("{{}}", format="dot-bracket").labels == ["P", "P"]


def test_a_doubtful_reading_warns(tmp_path):
    (tmp_path / "twins.nwk").write_text("(red_fox,a,b);\n('red fox',a,b);\n")
    with pytest.warns(urted.ReadWarning, match="underscores_as_blanks=True"):
        urted.read(tmp_path / "twins.nwk")


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="there are no named pipes")
def test_a_pipe_and_a_file_named_like_standard_input(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    os.mkfifo("pipe")
    threading.Thread(target=(tmp_path / "pipe").write_text, args=["{{a}{b}}"]).start()
    (tmp_path / "-").write_text("{{a}{b}}")
    assert urted.read("pipe") == urted.read("-") == [Tree("{{a}{b}}")]


@dataclass(frozen=True)
class Colliding:
    value: int

    def __hash__(self):
        return 7


def test_labels_are_equal_as_keys_are():
    kinds = [
        [1, 1.0, True],
        ["1", numpy.str_("1")],
        [b"1"],
        [(1,), (1.0,)],
        [-1],
        [-2],
        [None],
        [""],
    ]
    kinds += [[Colliding(0), Colliding(0)], [Colliding(1)], [nan], [float("nan")]]
    places = numpy.array([place for place, kind in enumerate(kinds) for _ in kind])
    labels = [label for kind in kinds for label in kind]
    trees = [leaf(label) for label in labels]
    assert (urted.cdist(trees, trees, rooted=True) == (places[:, None] != places)).all()
    assert all(tree.labels[0] is label for tree, label in zip(trees, labels, strict=True))


def test_labels_stay_equal_while_others_come_and_go():
    kept = [leaf(f"kept {number}") for number in range(0, 200, 2)]
    for turn in range(3):
        passing = [leaf((turn, number)) for number in range(200)]
        assert urted.cdist(kept, passing).min() == 1
    later = [f"{{kept {number}}}" for number in range(200)]
    assert urted.join(kept, later, max_distance=0).b.tolist() == list(range(0, 200, 2))


class Meddling:
    """A label whose comparison and finalizer make and drop trees, and let other threads run."""

    def __init__(self, value):
        self.value = value

    def __hash__(self):
        return self.value % 2

    def __eq__(self, other):
        threading.Event().wait(1e-6)
        return leaf(("inner", self.value)) == leaf(("inner", getattr(other, "value", None)))

    def __del__(self):
        leaf("last words")


def test_threads_and_labels_that_run_code():
    with ThreadPoolExecutor(4) as pool:
        trees = list(pool.map(lambda number: leaf(Meddling(number // 4)), range(32)))
    values = numpy.arange(32) // 4
    assert (urted.cdist(trees, trees) == (values[:, None] != values)).all()


def test_a_label_dies_with_its_last_tree_even_in_a_cycle():
    class Label:
        pass

    plain, cyclic = Label(), Label()
    first, second = leaf(plain), leaf(plain)
    cyclic.alignment = urted.align(leaf(cyclic), "{a}")
    plain, cyclic = weakref.ref(plain), weakref.ref(cyclic)
    del first
    gc.collect()
    assert (plain(), cyclic()) == (second.labels[0], None)
    del second
    assert plain() is None


@pytest.mark.skipif(not os.path.exists("/proc/self/statm"), reason="there is no /proc")
def test_memory_does_not_grow_as_trees_come_and_go():
    growth = run("""
        import mmap, urted

        def resident():
            with open("/proc/self/statm") as sizes:
                return int(sizes.read().split()[1]) * mmap.PAGESIZE

        kept = urted.Tree("{a{b}}")
        for turn in range(220):
            if turn == 20:
                before = resident()
            labels = [f"{turn} {number}" for number in range(400)]
            urted.distance(kept, urted.Tree.from_parents(range(-1, 399), labels), delete_cost=2)
            urted.distance(kept, "{" + "".join("{%s.}" % label for label in labels) + "}")
        print(resident() - before)
    """)
    # 160,000 labels have passed, and keeping each would take over 100 bytes.
    assert int(growth) < 1 << 20
