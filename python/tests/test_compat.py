"""The stand-ins, held to apted and zss themselves."""

import pickle
from importlib import import_module
from itertools import product
from math import inf, nan

import apted as real_apted
import apted.helpers as real_helpers
import pytest
import zss as real_zss
from hypothesis import given, strategies
from rapidfuzz.distance import Levenshtein

from support import COSTS, bracket, convert, expected, trees
from urted.compat import apted, zss
from urted.compat.apted.helpers import Tree

LABELS = ["", "a", "b", "cd"]
TREES = trees(LABELS, most=12)
# With a single node on one side, apted can be wrong.
BRANCHED = trees(LABELS, least=2, most=12)
BY_LABEL = strategies.fixed_dictionaries(dict.fromkeys(LABELS, COSTS))
BY_PAIR = strategies.fixed_dictionaries(dict.fromkeys(product(LABELS, LABELS), COSTS))


class Bare:
    """Has no `name`, cannot be hashed or compared, and is made anew at each visit."""

    __hash__ = None

    def __init__(self, tree):
        self.value, self.below = tree

    def __eq__(self, other):
        raise AssertionError("a node was compared")

    def visit(self):
        return [type(self)(child) for child in self.below]


class Falsy(Bare):
    """Is false, as a leaf of lxml is. apted itself fails on these."""

    def __bool__(self):
        return False


def named(tree, wrap=str):
    return convert(tree, lambda label, children: Tree(wrap(label), *children))


def assert_is_mapping(pairs, a, b):
    """Every node comes once, and the matched ones keep their order and their ancestry."""
    ranks = []
    for side, root in enumerate([a, b]):
        preorder, postorder = [], []

        def visit(node, preorder=preorder, postorder=postorder):
            preorder.append(id(node))
            for child in node.children:
                visit(child)
            postorder.append(id(node))

        visit(root)
        assert [id(pair[side]) for pair in pairs if pair[side] is not None] == postorder
        matched = [pair[side] for pair in pairs if all(node is not None for node in pair)]
        ranks.append(sorted(range(len(matched)), key=lambda at: preorder.index(id(matched[at]))))
    assert ranks[0] == ranks[1]


@given(TREES, TREES, strategies.sampled_from([str, list, lambda label: label or nan]))
def test_apted_with_default_costs(a, b, wrap):
    a, b = named(a, wrap), named(b, wrap)
    ours, theirs = apted.APTED(a, b), real_apted.APTED(a, b)
    right = theirs.compute_edit_distance()
    assert repr(ours.compute_edit_distance()) == repr(right)
    mapping = apted.APTED(a, b).compute_edit_mapping()
    assert theirs.mapping_cost(mapping) == ours.mapping_cost(mapping) == right
    assert_is_mapping(mapping[::-1], a, b)


@given(BRANCHED, BRANCHED, COSTS, COSTS, COSTS)
def test_apted_with_a_cost_for_each_operation(a, b, delete, insert, rename):
    a, b = named(a), named(b)
    ours = apted.APTED(a, b, apted.PerEditOperationConfig(delete, insert, rename))
    theirs = real_apted.APTED(a, b, real_apted.PerEditOperationConfig(delete, insert, rename))
    right = theirs.compute_edit_distance()
    assert ours.compute_edit_distance() == theirs.mapping_cost(ours.compute_edit_mapping()) == right


@given(BRANCHED, BRANCHED, BY_LABEL, BY_LABEL, BY_PAIR)
def test_apted_with_functions_and_awkward_nodes(a, b, delete, insert, rename):
    methods = {
        "children": lambda _, node: node.visit(),
        "delete": lambda _, node: delete[node.value],
        "insert": lambda _, node: insert[node.value],
        "rename": lambda _, old, new: rename[old.value, new.value],
    }
    own, foreign = (type("Custom", (base.Config,), methods)() for base in (apted, real_apted))
    right = expected(a, b, True, delete.get, insert.get, lambda x, y: rename[x, y])
    for config in (own, foreign):
        ours = apted.APTED(Falsy(a), Falsy(b), config)
        assert (
            ours.compute_edit_distance() == ours.mapping_cost(ours.compute_edit_mapping()) == right
        )
    # Under arbitrary costs apted can miss the cheapest mapping.
    assert real_apted.APTED(Bare(a), Bare(b), foreign).compute_edit_distance() >= right


@given(TREES, TREES)
def test_apted_with_the_usual_kind_of_function(a, b):
    def rename(self, old, new):
        return Levenshtein.normalized_distance(old.name, new.name)

    ours, theirs = (
        module.APTED(named(a), named(b), type("Custom", (module.Config,), {"rename": rename})())
        for module in (apted, real_apted)
    )
    right = theirs.compute_edit_distance()
    assert ours.compute_edit_distance() == theirs.mapping_cost(ours.compute_edit_mapping()) == right


def test_a_leaf_that_matches_a_root_where_apted_is_wrong():
    def distance(module):
        config = module.Config()
        config.rename = lambda old, new: 0.5 if old.name + new.name == "ca" else 7
        trees = map(Tree.from_text, ["{b{b}{c}}", "{a{c}}"])
        return module.APTED(*trees, config).compute_edit_distance()

    # Two deletions, one renaming and one insertion.
    assert (distance(apted), distance(real_apted)) == (3.5, 4)


def test_apted_honours_a_single_override_on_a_class_or_an_instance():
    class Dear(apted.PerEditOperationConfig):
        def delete(self, node):
            return 10 * super().delete(node)

    a, b = Tree.from_text("{a{b}{c}}"), Tree.from_text("{x{c}}")
    assert (
        apted.APTED(a, b, apted.meta_chained_config(Dear)(2, 1, 0.5)).compute_edit_distance()
        == 20.5
    )
    config = apted.Config()
    config.rename = lambda *_: 0
    assert apted.APTED(a, b, config).compute_edit_distance() == 1


@pytest.mark.parametrize(
    ("module", "names"),
    [
        ("apted.apted", "APTED Config"),
        ("apted.config", "Config PerEditOperationConfig meta_chained_config"),
        ("zss.simple_tree", "Node"),
        ("zss.compare", "Node Operation distance simple_distance"),
    ],
)
def test_submodules_hold_what_the_originals_do(module, names):
    for prefix in ("", "urted.compat."):
        package, part = import_module(prefix + module.split(".")[0]), import_module(prefix + module)
        assert all(getattr(part, name) is getattr(package, name) for name in names.split())


def test_the_constants_of_zss():
    def observe(compare):
        kinds = compare.REMOVE, compare.INSERT, compare.UPDATE, compare.MATCH
        return kinds, compare.strdist("a", "a"), compare.strdist("a", "b")

    assert observe(zss.compare) == observe(real_zss.compare)


@pytest.mark.parametrize(("rename", "right"), [(1, 3), (0.5, 2.5)])
def test_a_chained_result_is_a_number_with_a_value(rename, right):
    def distance(module):
        config = module.meta_chained_config(module.PerEditOperationConfig)(2, 1, rename)
        trees = map(Tree.from_text, ["{a{b}{c}}", "{x{c}}"])
        return module.APTED(*trees, config).compute_edit_distance()

    ours = distance(apted)
    assert ours.value == distance(real_apted).value == ours + 0 == right
    assert (type(ours.value), repr(ours)) == (type(right), repr(right))
    assert type(apted.APTED(Tree("a"), Tree("b")).compute_edit_distance()) is int


class Cheap(apted.PerEditOperationConfig):
    def rename(self, old, new):
        return super().rename(old, new) / 2


@apted.meta_chained_config
class Decorated(Cheap):
    pass


class Derived(apted.meta_chained_config(Cheap)):
    pass


@pytest.mark.parametrize("kind", [Cheap, apted.meta_chained_config(Cheap), Decorated, Derived])
@pytest.mark.parametrize("done", ["compute_edit_distance", "compute_edit_mapping"])
def test_a_computed_comparison_can_be_pickled(kind, done):
    comparison = apted.APTED(*map(Tree.from_text, ["{a{b}{c}}", "{x{c}}"]), kind(2, 1, 1))
    getattr(comparison, done)()
    restored = pickle.loads(pickle.dumps(comparison))
    assert restored.result == 2.5
    mapping = restored.compute_edit_mapping()
    assert repr(mapping) == "[({a{b}{c}}, {x{c}}), ({c}, {c}), ({b}, None)]"
    assert mapping[0][0].children[0] is mapping[2][0]
    assert restored.mapping_cost(mapping) == 2.5
    assert hasattr(restored.compute_edit_distance(), "value") == (kind is not Cheap)


def test_a_single_node_under_unequal_costs_where_apted_is_wrong():
    a, b = Tree.from_text("{b{c}{d}}"), Tree.from_text("{a}")
    # Three deletions at 1 and an insertion at 5.
    assert apted.APTED(a, b, apted.PerEditOperationConfig(1, 5, 9)).compute_edit_distance() == 8
    theirs = real_apted.APTED(a, b, real_apted.PerEditOperationConfig(1, 5, 9))
    assert theirs.compute_edit_distance() == 6


def test_apted_without_a_finite_edit():
    ours = apted.APTED(Tree("a", Tree("b")), Tree("a"), apted.PerEditOperationConfig(inf, 1, 1))
    assert ours.compute_edit_distance() == inf
    with pytest.raises(ValueError, match="no edit"):
        ours.compute_edit_mapping()


@given(trees(["", "a", " b ", "\\", "é\n"]))
def test_from_text_reads_as_apted_does(tree):
    text = bracket(tree).replace("}{", "} {")
    assert repr(Tree.from_text(text + "\n")) == repr(real_helpers.Tree.from_text(text))


@pytest.mark.parametrize("text", ["", "a", "{a{b}", "{a}}", "{a}{b}", "x:{a}"])
def test_from_text_refuses_what_is_no_tree(text):
    with pytest.raises(ValueError, match="tree"):
        Tree.from_text(text)


def cost_of(operations, remove, insert, update):
    total = 0
    for operation in operations:
        if operation.type == real_zss.Operation.remove:
            total += remove(operation.arg1)
        elif operation.type == real_zss.Operation.insert:
            total += insert(operation.arg2)
        else:
            cost = update(operation.arg1, operation.arg2)
            assert operation.type == (
                real_zss.Operation.update if cost else real_zss.Operation.match
            )
            total += cost
    return total


@given(TREES, TREES, strategies.none() | BY_PAIR, strategies.sampled_from([str, list, tuple]))
def test_zss_simple_distance(a, b, table, wrap):
    def between(old, new):
        return int(old != new) if table is None else table["".join(old), "".join(new)]

    a, b = (convert(tree, lambda label, kids: zss.Node(wrap(label), kids)) for tree in (a, b))
    options = {} if table is None else {"label_dist": between}
    right = real_zss.simple_distance(a, b, label_dist=between)
    assert zss.simple_distance(a, b, **options) == right
    total, operations = zss.simple_distance(a, b, return_operations=True, **options)
    costs = (
        lambda node: between(node.label, ""),
        lambda node: between("", node.label),
        lambda old, new: between(old.label, new.label),
    )
    assert total == cost_of(operations, *costs) == right
    assert_is_mapping([(operation.arg1, operation.arg2) for operation in operations], a, b)


@given(TREES, TREES, BY_LABEL, BY_LABEL, BY_PAIR)
def test_zss_distance_with_awkward_nodes(a, b, remove, insert, update):
    costs = {
        "remove_cost": lambda node: remove[node.value],
        "insert_cost": lambda node: insert[node.value],
        "update_cost": lambda old, new: update[old.value, new.value],
    }
    right = real_zss.distance(Bare(a), Bare(b), Bare.visit, **costs)
    assert zss.distance(Bare(a), Bare(b), Bare.visit, **costs) == right
    total, operations = zss.distance(
        Falsy(a), Falsy(b), Bare.visit, **costs, return_operations=True
    )
    assert total == cost_of(operations, *costs.values()) == right


def test_zss_tells_equal_labels_apart_if_the_function_does():
    def by_type(old, new):
        return int(type(old) is not type(new))

    a, b = zss.Node(1, [zss.Node(1.0)]), zss.Node(1, [zss.Node(1)])
    assert zss.simple_distance(a, b, label_dist=by_type) == 1


@given(TREES)
def test_zss_nodes_behave_alike(tree):
    def observe(module):
        node = convert(tree, module.Node).addkid(module.Node("z"), before=True)
        found = [node.get(label) for label in LABELS]
        return (
            str(node.addkid(module.Node("y"))),
            [each.label for each in node.iter()],
            [each and str(each) for each in found],
            [bool(label in node) for label in LABELS[1:]],
            (module.Node("a") in node, node == module.Node("a"), node != module.Node("b")),
            [repr(module.Operation(kind, node)) for kind in range(4)],
            module.Operation(0, node) == module.Operation(0, module.Node("a")),
        )

    assert observe(zss) == observe(real_zss)
