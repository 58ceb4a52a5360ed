"""Biopython reads the alignments that urted writes."""

import io

import pytest
from Bio import Align, AlignIO

import urted

# B is the other strand of A, opened elsewhere, with one base less and one pair less.
A = urted.Tree.from_rna("GGGAAAUCCCAC", "(((....)))..", name="first one/3")
B = urted.Tree.from_rna("UUCCCGGGGAU", "...((.))...", name="#second")
NAMES = ["first_one/3", "_#second"]
ROWS = ["GGGAAAUCCCAC", "GGGAAAUCCC-C"]
PLACES = ["start=1 strand=+", "start=5 strand=-"]


def written(form):
    alignment = urted.align(A, B, costs="rna-sequence", both_strands=True)
    return io.StringIO(getattr(alignment, form)())


@pytest.mark.parametrize("form", ["fasta", "stockholm"])
def test_both_of_biopythons_readers_get_the_names_and_the_rows(form):
    older, newer = AlignIO.read(written(form), form), Align.read(written(form), form)
    assert [str(record.seq) for record in older] == ROWS == list(newer)
    for records in (older, newer.sequences):
        assert [record.id for record in records] == NAMES
        assert all(r.description.endswith(place) for r, place in zip(records, PLACES, strict=True))


def test_stockholm_has_both_structures_and_the_pairs_that_they_share():
    read = AlignIO.read(written("stockholm"), "stockholm")
    structures = [record.letter_annotations["secondary_structure"] for record in read]
    assert structures == ["(((::::)))::", "((::::::)).:"]
    assert read.column_annotations["secondary_structure"] == "((......)).."
