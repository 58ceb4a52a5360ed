"""The examples, and the code in the docs."""

import doctest
import os
import re
import subprocess
import sys

import pytest

import urted
from support import PROJECT, SAMPLES

# Python runs this at the start of each process of the cluster. Dask survives some refusals, so each
# address is also written down.
LOOPBACK_ONLY = """
import sys

def audit(event, arguments):
    if event in ("socket.bind", "socket.connect", "socket.sendto") and type(arguments[1]) is tuple:
        host = arguments[1][0]
        with open({log!r}, "a") as log:
            print(repr(host), file=log)
        if host != "127.0.0.1":
            raise PermissionError(host)

sys.addaudithook(audit)
"""


def test_the_join_over_dask_stays_on_loopback(tmp_path):
    log = tmp_path / "addresses"
    (tmp_path / "sitecustomize.py").write_text(LOOPBACK_ONLY.format(log=str(log)))
    path = os.pathsep.join(filter(None, [str(tmp_path), os.environ.get("PYTHONPATH")]))
    program = PROJECT / "python" / "examples" / "dask_join.py"
    output = subprocess.check_output(
        [sys.executable, program, SAMPLES / "rings.dbn", "23", "--costs", "rna"],
        env=os.environ | {"PYTHONPATH": path, "DASK_TEMPORARY_DIRECTORY": str(tmp_path)},
        text=True,
        timeout=600,
    )
    assert output == "ring-a\tring-b\t9\nring-a\trod\t23\nring-a\tclover\t23\n"
    assert set(log.read_text().split()) == {"'127.0.0.1'"}


def test_the_page_in_the_docs(monkeypatch):
    monkeypatch.chdir(SAMPLES)
    text = re.sub("^```.*", "", (PROJECT / "docs" / "python.md").read_text(), flags=re.MULTILINE)
    test = doctest.DocTestParser().get_doctest(text, {}, "python.md", "python.md", 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert failed == 0 < attempted


@pytest.mark.parametrize("module", [urted, urted._pair, urted._alignment])
def test_docstrings(module):
    failed, attempted = doctest.testmod(module)
    assert failed == 0 < attempted
