"""One pair of trees: distances, options, and every form of costs."""

import csv
from collections import Counter
from fractions import Fraction
from itertools import product
from math import inf, nan

import numpy
import pytest
from hypothesis import given, strategies

import urted
from support import COSTS, SAMPLES, as_urted, bracket, expected, random_tree, rootings, trees
from support import edges as edges_of
from support import forest_distance as plain
from urted import Tree

LABELS = ["", "a", "b", "U"]
TREES = trees(LABELS, most=7)
MODES = strategies.booleans()
BY_LABEL = strategies.fixed_dictionaries(dict.fromkeys(LABELS, COSTS))
BY_PAIR = strategies.fixed_dictionaries(dict.fromkeys(product(LABELS, LABELS), COSTS))


def test_rna_and_the_bound():
    a, b = "(.(...).)", "......"
    assert urted.distance(a, b, costs="rna") == 3
    assert urted.distance(a, b, costs="rna", max_distance=3) == 3
    assert urted.distance(a, b, costs="rna", max_distance=2.9) == inf
    assert urted.distance(a, b, costs="rna", normalized=True) == 3 / 15
    assert urted.distance(a, b, costs="rna", normalized=True, max_distance=2) == inf


def test_mirror_weights_and_a_forbidden_edit():
    assert urted.distance("{{a}{b}{c}}", "{{a}{c}{b}}") == 2
    assert urted.distance("{{a}{b}{c}}", "{{a}{c}{b}}", mirror=True) == 0
    assert urted.distance("(a:1,b:2,c:3);", b"(a:1,b:2.5,c:3);", costs="weights") == 0.5
    assert urted.distance("{a{b}}", "{a}", delete_cost=inf) == inf


@given(TREES, TREES, MODES)
def test_text_and_objects_agree_with_the_recurrence(a, b, rooted):
    right = expected(a, b, rooted)
    assert urted.distance(as_urted(a), as_urted(b), rooted=rooted) == right
    assert urted.distance(Tree(bracket(a), format="bracket"), as_urted(b), rooted=rooted) == right


@given(TREES, TREES)
def test_every_rooting(a, b):
    right = [plain(edges_of(a, False), turned) for turned in rootings(edges_of(b, False))]
    assert urted.every_rooting(as_urted(a), as_urted(b)).tolist() == right


@given(TREES, TREES, MODES, COSTS, COSTS, COSTS)
def test_numbers(a, b, rooted, delete, insert, relabel):
    costs = {"delete_cost": delete, "insert_cost": insert, "relabel_cost": relabel}
    right = expected(
        a, b, rooted, lambda _: delete, lambda _: insert, lambda x, y: relabel * (x != y)
    )
    assert urted.distance(as_urted(a), as_urted(b), rooted=rooted, **costs) == right


@given(TREES, TREES, MODES, BY_LABEL, BY_LABEL, BY_PAIR)
def test_dictionaries_functions_and_arrays(a, b, rooted, delete, insert, relabel):
    right = expected(a, b, rooted, delete.get, insert.get, lambda x, y: relabel[x, y])
    a, b = as_urted(a), as_urted(b)
    functions = {
        "delete_cost": delete.get,
        "insert_cost": insert.get,
        "relabel_cost": lambda x, y: relabel[x, y],
    }
    of_nodes = {
        "delete_cost": lambda x: delete[x[0]],
        "insert_cost": lambda y: insert[y[0]],
        "relabel_cost": lambda x, y: relabel[x[0], y[0]],
        "by_node": True,
    }
    arrays = {
        "delete_cost": [delete[x] for x in a.labels],
        "insert_cost": numpy.array([insert[y] for y in b.labels], numpy.float32),
        "relabel_cost": numpy.array([[relabel[x, y] for x in a.labels] for y in b.labels]).T,
    }
    listed = {"costs": {"delete": delete, "insert": insert, "relabel": relabel}}
    mixed = functions | {"insert_cost": arrays["insert_cost"]}
    for costs in (listed, functions, of_nodes, arrays, mixed):
        assert urted.distance(a, b, rooted=rooted, **costs) == right
    assert urted.cdist([a], [b], rooted=rooted, **functions)[0, 0] == right


@pytest.mark.parametrize("nodes", [6, 90])
def test_a_number_beside_a_function_is_not_taken_from_its_reverse(nodes):
    small, large = Tree("{a}"), random_tree(nodes, 1, "a")
    assert urted.distance(small, large, delete_cost=lambda _: 5, insert_cost=2) == 2 * (nodes - 1)


def test_an_entry_sets_its_reverse_and_numbers_price_the_rest():
    costs = {"delete": {"x": 5}, "relabel": {("a", "b"): 0.5}}
    assert urted.distance("{r}", "{r{x}}", costs=costs, relabel_cost=9) == 5
    assert urted.distance("{b}", "{a}", costs=costs) == 0.5
    assert urted.distance("{r}", "{r{y}}", costs=costs, insert_cost=Fraction(1, 4)) == 0.25


def test_a_cost_file_prices_strings_alone(tmp_path):
    path = tmp_path / "costs.csv"
    path.write_text("delete,1,0.25\nrelabel,cat,lynx,0.5\n")
    assert urted.distance("{cat{1}}", "{lynx}", costs=path) == 0.75
    number = Tree.from_parents([-1, 0], ["cat", 1])
    assert urted.distance(number, "{lynx}", costs=str(path), delete_cost=3) == 3.5
    with pytest.raises(FileNotFoundError):
        urted.distance("{a}", "{a}", costs=SAMPLES / "absent.csv")


@pytest.mark.parametrize("compare", [urted.distance, urted.align, urted.every_rooting])
@pytest.mark.parametrize(("labels", "by_node"), [("ab", False), (range(99), False), ("ab", True)])
def test_a_function_is_asked_each_question_once(compare, labels, by_node):
    asked = Counter()

    def cost(kind):
        return lambda *nodes: asked.update([(kind, *nodes)]) or 1 + hash(nodes) % 3 / 7

    a, b = random_tree(40, 1, labels), random_tree(45, 2, labels)
    costs = {f"{kind}_cost": cost(kind) for kind in ("delete", "insert", "relabel")}
    compare(a, b, mirror=True, by_node=by_node, **costs)
    old, new = (len(tree if by_node else set(tree.labels)) for tree in (a, b))
    assert set(asked.values()) == {1}
    assert len(asked) == old + new + old * new


@pytest.mark.parametrize("leaves", [0, 1100])
@pytest.mark.parametrize("cost", [2, lambda _: 2])
def test_costs_by_label_keep_the_saving_of_equal_subtrees_at_any_number_of_labels(leaves, cost):
    def comb(side, last):
        teeth = "".join(f"{{{side}{number}{{x{{y}}{{z{{y}}}}}}" for number in range(8))
        return Tree(teeth + last + "}" * 8)

    def cells(**costs):
        reports = []
        urted.every_rooting(a, b, progress=lambda done, _: reports.append(done), **costs)
        return reports[-1]

    a, b = comb("a", ""), comb("b", "".join(f"{{{number}}}" for number in range(leaves)))
    assert cells(delete_cost=cost) < cells(delete_cost=lambda _: 2, by_node=True)


def test_a_root_that_is_no_edge_is_not_priced():
    assert urted.distance("{{a}{b}}", "{}", delete_cost={"a": 2, "b": 3}.__getitem__) == 5


@pytest.mark.parametrize("text", ["((a,b),(c,d));", "((a,b),c);", "(a,(b,c));", "((a,b),(c,d)e);"])
def test_nodes_keep_their_numbers_where_a_newick_root_is_suppressed(text):
    tree = Tree(text)
    prices = [2.0**node if label else 0 for node, label in enumerate(tree.labels)]
    assert urted.distance(tree, "{}", delete_cost=prices) == sum(prices)
    assert len(urted.align(tree, "{}").deleted) == len(tree) - 2


@pytest.mark.parametrize("algorithm", ["cubic", "loglog", "klein", "demaine", "zhang-shasha"])
def test_methods_agree(algorithm):
    a, b = random_tree(300, 1), random_tree(280, 2)
    options = {"algorithm": algorithm, "kernel": "portable", "workers": 2, "max_memory": "1GiB"}
    assert urted.distance(a, b, rooted=True, **options) == urted.distance(a, b, rooted=True)


@pytest.mark.parametrize(
    ("options", "exception", "message"),
    [
        ({"root": True}, TypeError, "unexpected keyword argument 'root'"),
        ({"algorithm": "fast"}, ValueError, "zhang-shasha"),
        ({"algorithm": "demaine"}, ValueError, "rooted"),
        ({"kernel": 3}, TypeError, "argument kernel"),
        ({"max_distance": -1}, ValueError, "negative"),
        ({"max_distance": nan}, ValueError, "NaN"),
        ({"max_memory": "lots"}, ValueError, "2GiB"),
        ({"max_memory": -1}, ValueError, "0 or more"),
        ({"max_memory": 16}, MemoryError, "and max_memory is 16 B"),
        ({"max_memory": 16, "relabel_cost": max}, MemoryError, "the 6 answers"),
        ({"workers": 0}, ValueError, "-1 for all cores"),
        ({"progress": 1}, TypeError, "function"),
        ({"costs": "rnaa"}, ValueError, "neither"),
        ({"costs": "rna"}, ValueError, "node 0 is 'a'"),
        ({"costs": "rna", "delete_cost": 2}, ValueError, "every cost"),
        ({"costs": 2}, TypeError, "dictionary"),
        ({"costs": numpy.ones((2, 2))}, TypeError, "dictionary"),
        ({"costs": {"a": 2}}, ValueError, "'delete'"),
        ({"costs": {"relabel": {"ab": 2}}}, ValueError, "pairs"),
        ({"costs": {"delete": {"a": -2}}}, ValueError, "-2 for 'a'"),
        ({"costs": {"delete": {"a": 2}}, "insert_cost": len}, ValueError, "numbers"),
        ({"delete_cost": {"a": 2}}, TypeError, "costs="),
        ({"delete_cost": "2"}, TypeError, "a number"),
        ({"delete_cost": -1}, ValueError, "delete_cost is -1"),
        ({"delete_cost": [1]}, ValueError, r"need \(2,\)"),
        ({"delete_cost": [1, nan]}, ValueError, "NaN"),
        ({"delete_cost": lambda _: None}, TypeError, "NoneType"),
        ({"relabel_cost": lambda *_: -1}, ValueError, "negative"),
        ({"relabel_cost": numpy.ones((3, 2))}, ValueError, r"need \(2, 3\)"),
    ],
)
def test_bad_options_are_named(options, exception, message):
    with pytest.raises(exception, match=message):
        urted.distance("{a{b}}", "{c{d}{e}}", **options)


def test_options_are_keywords_and_trees_are_trees():
    with pytest.raises(TypeError, match="positional"):
        urted.distance("{a}", "{a}", True)
    with pytest.raises(TypeError, match="from_objects"):
        urted.distance(["a"], "{a}")


def test_reference_pairs(shared):
    with open(shared / "real" / "expected.tsv") as table:
        rows = [row for row in csv.DictReader(table, delimiter="\t") if "-100" in row["pair"]]
    assert rows
    for row in rows:
        [a], [b] = (urted.read(shared / "real" / f"{row['pair']}.{side}.tree") for side in "ab")
        assert urted.distance(a, b, rooted=True) == float(row["rooted"])
        assert urted.distance(a, b) == float(row["unrooted"])
