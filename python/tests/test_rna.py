"""RNA with its sequence. A molecule is (sequence, structure)."""

import csv
import io
from math import inf
from xml.etree import ElementTree

import numpy
import pytest
from Bio import AlignIO
from hypothesis import given, strategies

import urted
from support import SAMPLES, expected, forest_distance
from urted import Tree

SEQUENCE = {"costs": "rna-sequence"}
STRUCTURES = strategies.recursive(
    strategies.sampled_from([".", ".."]),
    lambda inner: inner.map("({})".format) | strategies.tuples(inner, inner).map("".join),
    max_leaves=3,
).filter(lambda structure: len(structure) <= 7)
MOLECULES = STRUCTURES.flatmap(
    lambda structure: strategies.tuples(
        strategies.text("ACGU", min_size=len(structure), max_size=len(structure)),
        strategies.just(structure),
    )
)


def other_strand(sequence, structure):
    swap = str.maketrans("ACGU()", "UGCA)(")
    return sequence[::-1].translate(swap), structure[::-1].translate(swap)


def oracle(a, b, rooted, delete, insert, change, bond):
    def tree(sequence, structure):
        levels = [[]]
        for base, symbol in zip(sequence, structure, strict=True):
            if symbol == ")":
                inside = tuple(levels.pop())
                first = levels[-1].pop()
                levels[-1].append(("bond", (first, ("bond", inside), (base, ()))))
            else:
                levels[-1].append((base, ()))
            if symbol == "(":
                levels.append([])
        return tuple(levels[0])

    def relabel(old, new):
        return 0 if old == new else inf if "bond" in (old, new) else change

    prices = [lambda label, gap=gap: bond if label == "bond" else gap for gap in (delete, insert)]
    if rooted:
        return forest_distance(tree(*a), tree(*b), *prices, relabel)
    return expected(("", tree(*a)), ("", tree(*b)), False, *prices, relabel)


@given(MOLECULES, MOLECULES, strategies.booleans(), strategies.sampled_from([None, (3, 2, 4, 0.5)]))
def test_distances_strands_and_scripts(a, b, rooted, costs):
    names = ["delete_cost", "insert_cost", "relabel_cost", "bond_cost"]
    options = {"rooted": rooted, **SEQUENCE, **dict(zip(names, costs or (), strict=False))}
    given, other = (
        oracle(a, side, rooted, *costs or (8, 8, 8, 1)) for side in (b, other_strand(*b))
    )
    old, new = Tree.from_rna(*a), Tree("\n".join(b))
    assert urted.distance(old, new, **options) == given
    assert urted.distance(old, new, both_strands=True, **options) == min(given, other)

    found = urted.align(old, new, both_strands=True, **options)
    assert (found.distance, found.reverse_complement) == (min(given, other), other < given)
    assert sum(step.cost for step in found.script) == found.distance
    for side, (molecule, alone) in enumerate([(a, found.deleted), (b, found.inserted)]):
        bases = sorted(alone + [pair[side] for pair in found.pairs])
        assert bases == list(range(len(molecule[0])))
    letters = other_strand(*b)[0][::-1] if found.reverse_complement else b[0]
    changed = {(i, j) for i, j in found.pairs if a[0][i] != letters[j]}
    assert changed == {(step.a, step.b) for step in found.script if step.operation == "substitute"}


def test_an_alignment_is_in_bases():
    a = Tree.from_rna("GGGAAACCCUU", "(((...)))..", name="one")
    b = Tree.from_rna("ctGGGAUACCc", "...((...)).", name="two")
    found = urted.align(a, b, **SEQUENCE)
    assert found.pairs == [(base, (base + 2) % 11) for base in range(11)]
    assert sorted(found.script) == [
        urted.Step("break", 2, (0, 8)),
        urted.Step("substitute", 8, 4, 6),
        urted.Step("substitute", 8, 9, 0),
    ]
    assert (found.rooting, found.identity, found.reverse_complement) == (2, 9 / 11, False)
    rows = ("GGGAAACCCUU", "GGGAUACCCCU")
    assert found.rna() == (("(((...)))..", ".((...))..."), rows, 3)
    for format, text in [("fasta", found.fasta()), ("stockholm", found.stockholm())]:
        read = AlignIO.read(io.StringIO(text), format)
        assert [(row.id, str(row.seq)) for row in read] == [("one", rows[0]), ("two", rows[1])]
    assert "two" in "".join(ElementTree.fromstring(found._repr_svg_()).itertext())


def test_a_tree_from_a_file_serves_every_model():
    a, b, *_ = urted.read(SAMPLES / "rings.dbn")
    made = Tree.from_rna(b.sequence, b.to_text().split()[-1])
    assert urted.distance(a, b, costs="rna") == urted.distance(a, made, costs="rna") == 9
    found = [urted.distance(a, b, costs=costs) for costs in ("rna-sequence", "rna-curated")]
    assert found == [
        urted.distance(a, made, costs=costs) for costs in ("rna-sequence", "rna-curated")
    ]
    assert len({9, *found}) == 3
    assert urted.align(a, b, costs="rna").fasta().count(">") == 2


def test_plain_fasta_and_ambiguous_bases():
    assert urted.distance(">a\nGATTACA", Tree.from_rna("acaGNUY"), **SEQUENCE) == 0
    assert Tree(">a\nGAUUACA") == Tree.from_rna("GAUUACA") != Tree.from_rna("GAUUACC")
    assert len(urted.every_rooting(">a\nGAUUACA", "GAAAC\n(...)", **SEQUENCE)) == 5


@given(strategies.lists(MOLECULES, min_size=2, max_size=5), strategies.booleans())
def test_collections(molecules, both_strands):
    trees = [Tree.from_rna(*molecule) for molecule in molecules]
    options = {"both_strands": both_strands, **SEQUENCE}
    found = [[urted.align(a, b, **options) for b in trees] for a in trees]
    right = numpy.array([[one.distance for one in row] for row in found])
    strands = numpy.array([[one.reverse_complement for one in row] for row in found])
    assert (urted.cdist(trees, trees, workers=2, **options) == right).all()
    assert (urted.pdist(trees, **options) == right[numpy.triu_indices(len(trees), 1)]).all()
    assert (urted.cpdist(trees, trees[::-1], **options) == right[:, ::-1].diagonal()).all()
    a, b, distance = matches = urted.join(trees, list(trees), max_distance=20, **options)
    assert (a.tolist(), b.tolist()) == tuple(side.tolist() for side in (right <= 20).nonzero())
    assert (distance == right[a, b]).all()
    near = urted.nearest(trees, **options)
    assert (near.distance == numpy.sort(right)[:, 1:2]).all()
    if both_strands:
        assert (matches.reverse_complement == strands[a, b]).all()
        assert (near.reverse_complement == numpy.take_along_axis(strands, near.tree, 1)).all()
    else:
        assert matches.reverse_complement is near.reverse_complement is None


@pytest.mark.parametrize(
    ("call", "exception", "message"),
    [
        (lambda: Tree.from_rna("GAC", "(..)"), ValueError, "3.*4|4.*3"),
        (lambda: Tree.from_rna("GAC", "(.."), ValueError, "clos"),
        (lambda: Tree.from_rna("GA-C"), ValueError, "3"),
        (lambda: Tree.from_rna(b"GAC"), TypeError, "str"),
        (lambda: urted.distance("(.)", ">b\nGAC", **SEQUENCE), ValueError, "no sequence"),
        (lambda: urted.pdist([">a\nGAC", "(.)"], **SEQUENCE), ValueError, "no sequence.*item 1"),
        (lambda: urted.distance("{a}", "{a}", **SEQUENCE), ValueError, "RNA"),
        (lambda: urted.distance("(.)", "(.)", both_strands=True), ValueError, "both_strands"),
        (lambda: urted.distance("(.)", "(.)", bond_cost=1), ValueError, "goes with"),
        (lambda: urted.distance("(.)", "(.)", bond_cost=-1, **SEQUENCE), ValueError, "is -1"),
        (lambda: urted.distance("(.)", "(.)", delete_cost=len, **SEQUENCE), TypeError, "number"),
        (lambda: urted.pdist([">a\nGA"], sort_children=True, **SEQUENCE), ValueError, "order"),
        (lambda: urted.align("(.)", "(.)").fasta(), ValueError, "sequences of both"),
        (
            lambda: urted.align(">a\nGA", ">b\nC", max_distance=1, **SEQUENCE).stockholm(),
            ValueError,
            "finite distance",
        ),
    ],
)
def test_bad_calls_are_named(call, exception, message):
    with pytest.raises(exception, match=message):
        call()


def test_reference_pairs(shared):
    viroids = {tree.name: tree for tree in urted.read(shared / "sequences" / "viroids.dbn")}
    with open(shared / "sequences" / "pairs.tsv") as table:
        rows = [row for row in csv.DictReader(table, delimiter="\t") if row["a"] in viroids]
    assert rows
    for row in rows:
        a, b = viroids[row["a"]], viroids[row["b"]]
        assert urted.distance(a, b, **SEQUENCE) == float(row["with_sequence"])
        assert urted.distance(a, b, costs="rna") == float(row["structure_alone"])
