"""Uses the package as it is installed in an environment that has nothing else."""

import importlib.metadata
import importlib.resources

import urted
from urted.compat import apted, zss

assert urted.distance("(.(...).)", "......", costs="rna") == 3
assert urted.pdist(["{a}", "{b}"], workers=2).tolist() == [1]
assert apted.APTED(apted.helpers.Tree("a"), apted.helpers.Tree("b")).compute_edit_distance() == 1
assert zss.simple_distance(zss.Node("a"), zss.Node("b")) == 1
for name in ["py.typed", "_native.pyi"]:
    assert (importlib.resources.files(urted) / name).is_file()
installed = {found.name for found in importlib.metadata.distributions()}
assert installed - {"pip", "setuptools"} == {"urted", "numpy"}
print("urted", urted.__version__, "works")
