"""Encodings, pipes, file names given as trees, and trees written as text."""

import contextlib
import gzip
import os
import threading

import pytest
from hypothesis import given

import urted
from support import SAMPLES, as_urted, trees
from urted import Tree


@pytest.mark.parametrize(
    "encoding",
    ["latin-1", "latin_1", "ISO8859-15", "cp1252", "utf-8-sig", "utf_8", "utf-16", "utf_16_be"]
    + ["mac_roman", "cp437", "cp850", "utf-32", "cp037"],
)
def test_an_encoding_by_pythons_name(encoding, tmp_path):
    data = "{café{crème}}".encode(encoding)
    (tmp_path / "plain").write_bytes(data)
    (tmp_path / "packed").write_bytes(gzip.compress(data))
    found = [Tree(data, encoding=encoding), Tree("{café{crème}}", encoding=encoding)]
    for name in ("plain", "packed"):
        found += urted.read(tmp_path / name, encoding=encoding)
    assert [tree.labels for tree in found] == [["café", "crème"]] * 4


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="there are no named pipes")
def test_a_pipe_is_left_at_max_memory(tmp_path):
    path, mebibytes = tmp_path / "pipe", []
    os.mkfifo(path)

    def write():
        with open(path, "wb", buffering=0) as pipe, contextlib.suppress(BrokenPipeError):
            while len(mebibytes) < 100:
                mebibytes.append(pipe.write(b"{a}\n" * (1 << 18)))

    writer = threading.Thread(target=write)
    writer.start()
    with pytest.raises(MemoryError, match="max_memory"):
        urted.read(path, max_memory="20MiB")
    writer.join()
    assert 20 <= len(mebibytes) <= 22


@pytest.mark.skipif(not os.path.exists("/dev/zero"), reason="there is no endless device")
def test_a_device_is_left_at_max_memory():
    with pytest.raises(MemoryError, match="max_memory"):
        urted.read("/dev/zero", max_memory="16MiB")


def test_a_file_name_given_as_a_tree(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "trees").write_text("{a}")
    for name in [str(SAMPLES / "rings.dbn"), "absent.nwk", b"data/my trees.nwk.gz", "trees"]:
        for call in (Tree, lambda name: urted.align("{a}", name), lambda name: urted.pdist([name])):
            with pytest.raises(ValueError, match="open it with urted.read"):
                call(name)
    with pytest.raises(TypeError, match="urted.read"):
        urted.distance(SAMPLES / "rings.dbn", "{a}")
    with pytest.raises(ValueError) as caught:
        Tree("{a.b")
    assert "urted.read" not in str(caught.value)


@given(
    trees(["", "a", "U", "a b", " {x} ", "back\\", "it's", "(1,2):3;", "x_y", "é", "[c]", "..."])
)
def test_text_gives_the_tree_back(tree):
    tree = as_urted(tree)
    assert Tree(tree.to_text(), format="bracket") == tree
    assert Tree(tree.to_text("newick"), format="newick", keep_root=True) == tree


@pytest.mark.parametrize(
    "text",
    [
        "{a{b}{c}}",
        "{{a}}",
        "{}",
        "(.(..)).",
        "(...)",
        ">a\nGAUUACA",
        "((a,b),(c,d));",
        "(a:0.1,b:2.5,c:1e-30)r:3;",
    ],
)
def test_the_default_notation_keeps_the_tree(text):
    assert Tree(Tree(text).to_text()) == Tree(text)


def test_what_is_written():
    assert Tree("(b,c)a;").to_text() == "{a{b}{c}}"
    assert Tree.from_parents([-1, 0, 0], [None, 1.5, ("x",)]).to_text() == "{{1.5}{('x',)}}"
    assert Tree(Tree.from_rna("GAAAC", "(...)").to_text()).sequence == "GAAAC"
    line = Tree.from_coordinates([(0, 0), (0, 2), (3, 2)], [(0, 1), (1, 2)])
    assert urted.distance(line.to_text(), line, costs="weights") == 0
    for format, message in [("dot-bracket", "RNA"), ("json", "newick"), ("yaml", "newick")]:
        with pytest.raises(ValueError, match=message):
            Tree("{a}").to_text(format)
