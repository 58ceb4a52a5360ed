"""Turns the caller's costs into plain numbers, so that native code never calls back for one.

Costs that depend on labels alone become rules by label, which keep the engine's shortcuts and
the index. The others become arrays by node. Functions are called from comprehensions, because
`map` would take a StopIteration from one of them for the end of its input.
"""

from __future__ import annotations

import os
from array import array
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import product
from math import inf
from typing import Any, NamedTuple

from . import _native
from ._reading import literal
from ._tree import Tree
from ._warnings import CostWarning, warn

_MODELS = ("unit", "rna", "weights")
_SEQUENCE_MODELS = ("rna-sequence", "rna-curated")
_OPERATIONS = ("delete", "insert", "relabel")
_KEYWORDS = frozenset(
    ["delete_cost", "insert_cost", "relabel_cost", "bond_cost", "feature_scales", "by_node"]
)
# A rule for each pair of labels is dearer to set up than an array by node, and pays where there are
# this many times fewer pairs of labels than pairs of nodes.
_FEWER_LABELS = 64


class _Request(NamedTuple):
    """The cost keywords. Each of the three costs is a float, a function or an array."""

    listed: str | Mapping[str, Mapping[Any, float]]
    delete: Any
    insert: Any
    relabel: Any
    by_node: bool
    max_memory: int | str | None

    def has_functions(self) -> bool:
        return any(callable(cost) for cost in (self.delete, self.insert, self.relabel))

    def needs_nodes(self) -> bool:
        return any(
            self.by_node if callable(cost) else not isinstance(cost, float)
            for cost in (self.delete, self.insert, self.relabel)
        )


def _is_named(model: object, names: tuple[str, ...] = _MODELS) -> bool:
    return isinstance(model, str) and model in names


def price_pair(a: Tree, b: Tree, options: Mapping[str, Any]) -> Mapping[str, Any]:
    """The options for native code to compare `a` with `b`."""
    if _KEYWORDS.isdisjoint(options) and _is_named(options.get("costs", "unit"), ("unit", "rna")):
        return options
    shapes = [a._shape, b._shape]
    request, native = _split(options, shapes)
    if request is None:
        return native
    rooted = bool(options.get("rooted"))
    if not request.needs_nodes():
        if not request.has_functions():
            return native | {"costs": _by_rules(request, shapes, rooted)}
        old, new = (_native.distinct_labels([tree._shape], rooted) for tree in (a, b))
        pairs = len(old) * len(new) if callable(request.relabel) else 0
        if _FEWER_LABELS * pairs <= len(a) * len(b):
            return native | {"costs": _by_label(old, new, request)}
    arrays = _by_node(_Side(a, rooted, request), _Side(b, rooted, request), request)
    return native | {"costs": _native.Costs.by_node((a._shape, b._shape), rooted, *arrays)}


def price_many(
    rows: list[_native.Shape], columns: list[_native.Shape], options: Mapping[str, Any]
) -> Mapping[str, Any]:
    """The options for native code to compare any of `rows` with any of `columns`."""
    both = rows if columns is rows else rows + columns
    request, native = _split(options, both)
    if request is None:
        return native
    if request.needs_nodes():
        raise ValueError("costs by node are for one pair of trees: give numbers or costs by label")
    rooted = bool(options.get("rooted"))
    if not request.has_functions():
        if isinstance(request.listed, Mapping):
            _warn_if_idle(request.listed, both, rooted)
        return native | {"costs": _by_rules(request, both, rooted)}
    old, new = (_native.distinct_labels(shapes, rooted) for shapes in (rows, columns))
    return native | {"costs": _by_label(old, new, request)}


def _split(
    options: Mapping[str, Any], shapes: list[_native.Shape]
) -> tuple[_Request | None, dict[str, Any]]:
    """The caller's own costs, or None for a named model, and the remaining options."""
    native = {key: value for key, value in options.items() if key not in _KEYWORDS}
    model = options.get("costs", "unit")
    given = [options.get(f"{operation}_cost") for operation in _OPERATIONS]
    bond, scales = options.get("bond_cost"), options.get("feature_scales")
    if bond is not None and not _is_named(model, _SEQUENCE_MODELS):
        raise ValueError('bond_cost goes with costs="rna-sequence" or "rna-curated"')
    if _is_named(model, ("features",)):
        return None, native | {"costs": _of_features(given, scales)}
    if scales is not None:
        raise ValueError('feature_scales goes with costs="features"')
    if _is_named(model, _SEQUENCE_MODELS):
        numbers = _numbers(model, (*_OPERATIONS, "bond"), [*given, bond])
        return None, native | {"costs": _native.Costs.of_sequences(model, numbers)}
    if _is_named(model) and all(cost is None for cost in given):
        if model == "weights":
            doubt = _native.missing_lengths(shapes, bool(options.get("rooted")))
            warn([doubt] if doubt else [], CostWarning)
        return None, native
    delete, insert, relabel = [_checked(*named) for named in zip(_OPERATIONS, given, strict=True)]
    by_node, max_memory = bool(options.get("by_node")), options.get("max_memory")
    request = _Request(_listed(model), delete, insert, relabel, by_node, max_memory)
    if request.listed and (request.has_functions() or request.needs_nodes()):
        raise ValueError("beside a dictionary or file of costs, the other costs must be numbers")
    return request, native


def _numbers(model: str, operations: Sequence[str], given: list[Any]) -> list[float | None]:
    numbers = []
    for operation, cost in zip(operations, given, strict=True):
        number = None if cost is None else _checked(operation, cost)
        if not isinstance(number, float | None):
            raise TypeError(f"under costs={model!r}, {operation}_cost is a number")
        numbers.append(number)
    return numbers


def _of_features(given: list[Any], scales: Any) -> _native.Costs:
    if given[2] is not None:
        raise ValueError("under costs='features' the features price a match, not relabel_cost")
    delete, insert, _ = (1 if n is None else n for n in _numbers("features", _OPERATIONS, given))
    if scales is not None:
        if not isinstance(scales, Iterable) or isinstance(scales, str | bytes | Mapping):
            raise TypeError("feature_scales is a sequence with a number for each feature")
        scales = [float(scale) for scale in scales]
    return _native.Costs.of_features(delete, insert, scales)


def _checked(operation: str, cost: Any) -> Any:
    if cost is None:
        return 1.0
    if callable(cost):
        return cost
    if isinstance(cost, Mapping):
        raise TypeError(f"give a dictionary as costs={{{operation!r}: ...}}")
    if hasattr(cost, "__float__") and getattr(cost, "ndim", 0) == 0:
        if not float(cost) >= 0:
            raise ValueError(f"{operation}_cost is {cost}, and a cost cannot be negative or NaN")
        return float(cost)
    if isinstance(cost, str | bytes) or not hasattr(cost, "__len__"):
        raise TypeError(f"{operation}_cost is a number, a function or an array, not {cost!r}")
    return cost


def _listed(model: Any) -> str | Mapping[str, Mapping[Any, float]]:
    """The path of a cost file, or a dictionary of the right form."""
    if _is_named(model):
        if model != "unit":
            raise ValueError(f"costs={model!r} sets every cost, so no other can be given")
        return {}
    if isinstance(model, str) and not os.path.exists(model):
        names = ", ".join((*_MODELS, *_SEQUENCE_MODELS, "features"))
        raise ValueError(f"costs={model!r} is neither one of {names}, nor a file")
    if isinstance(model, str | os.PathLike):
        return literal(model)
    if not isinstance(model, Mapping):
        raise TypeError(f"costs is a name, a path or a dictionary, not {type(model).__name__}")
    for operation, entries in model.items():
        if operation not in _OPERATIONS or not isinstance(entries, Mapping):
            raise ValueError(
                f"costs has the entry {operation!r}, "
                "but maps only 'delete', 'insert' and 'relabel' to dictionaries"
            )
    for key in model.get("relabel", ()):
        if not isinstance(key, tuple) or len(key) != 2:
            raise ValueError(f"costs['relabel'] takes pairs (old, new) as keys, not {key!r}")
    return model


def _by_rules(request: _Request, shapes: list[_native.Shape], rooted: bool) -> _native.Costs:
    """For numbers, perhaps beside a dictionary or a file."""
    rules: Sequence[Collection[Any]]
    if isinstance(request.listed, str):
        rules, doubts = _native.cost_file(request.listed, _native.distinct_labels(shapes, rooted))
        warn(doubts, CostWarning)
    else:
        rules = [request.listed.get(operation, {}).items() for operation in _OPERATIONS]
    defaults = (request.delete, request.insert, request.relabel)
    return _native.Costs.by_label(defaults, rules, sum(map(len, rules)))


def _warn_if_idle(
    listed: Mapping[str, Mapping[Any, float]], shapes: list[_native.Shape], rooted: bool
) -> None:
    """For collections only: it is no surprise if a dictionary says nothing of one pair of trees."""
    labels = {*listed.get("delete", ()), *listed.get("insert", ())}.union(
        *listed.get("relabel", ())
    )
    if labels and shapes and labels.isdisjoint(_native.distinct_labels(shapes, rooted)):
        warn(["no label of costs occurs in the trees, so its rules change nothing"], CostWarning)


def _by_label(old: list[Any], new: list[Any], request: _Request) -> _native.Costs:
    """For functions, between trees with the labels `old` and trees with the labels `new`."""

    # A rule also sets its reverse, so a number beside a function is listed for each label too.
    def indels(cost: Any, labels: list[Any]) -> list[tuple[Any, float]]:
        return [(label, cost(label) if callable(cost) else cost) for label in labels]

    rules: list[Iterable[Any]] = [indels(request.delete, old), indels(request.insert, new), ()]
    count, relabel = len(old) + len(new), request.relabel
    if callable(relabel):
        rules[2] = zip(product(old, new), _answers(request, old, new), strict=True)
        count, relabel = count + len(old) * len(new), 1.0
    return _native.Costs.by_label((1.0, 1.0, relabel), rules, count)


class _Side:
    """What cost functions are asked about in one tree, and which of it stands for each node."""

    def __init__(self, tree: Tree, rooted: bool, request: _Request) -> None:
        self.size = len(tree)
        self.arguments: Sequence[Any] = ()
        self.places = [0] * self.size
        if not request.has_functions():
            return
        compared = tree._shape.compared_nodes(rooted)
        if request.by_node:
            nodes = tree.nodes
            self.arguments = [nodes[node] for node in compared]
            for place, node in enumerate(compared):
                self.places[node] = place
        else:
            labels = tree.labels
            seen: dict[Any, int] = {}
            for node in compared:
                self.places[node] = seen.setdefault(labels[node], len(seen))
            self.arguments = list(seen)

    def indels(self, cost: Any, keyword: str) -> Any:
        if isinstance(cost, float):
            return array("d", [cost]) * self.size
        if callable(cost):
            answers = [cost(argument) for argument in self.arguments] or [inf]
            return array("d", [answers[place] for place in self.places])
        return _array(cost, (self.size,), keyword)


def _by_node(a: _Side, b: _Side, request: _Request) -> tuple[Any, Any, Any]:
    delete = a.indels(request.delete, "delete_cost")
    insert = b.indels(request.insert, "insert_cost")
    if isinstance(request.relabel, float):
        return delete, insert, request.relabel
    if callable(request.relabel):
        matrix = _answers(request, a.arguments, b.arguments)
        starts = [place * len(b.arguments) for place in a.places]
        return delete, insert, (matrix, starts, b.places)
    matrix = _array(request.relabel, (a.size, b.size), "relabel_cost")
    starts = [node * b.size for node in range(a.size)]
    return delete, insert, (matrix, starts, list(range(b.size)))


def _answers(request: _Request, rows: Sequence[Any], columns: Sequence[Any]) -> array[float]:
    """What the function of relabelling says for each row and column."""
    function, width = request.relabel, len(columns)
    _native.check_answers(len(rows) * width, request.max_memory)
    matrix = array("d")
    for row in rows:
        matrix.fromlist([function(row, column) for column in columns])
    return matrix


def _array(costs: Any, shape: tuple[int, ...], keyword: str) -> Any:
    import numpy

    values = numpy.require(costs, numpy.float64, ["C_CONTIGUOUS", "ALIGNED"])
    if values.shape != shape:
        raise ValueError(f"{keyword} has the shape {values.shape}, and the trees need {shape}")
    return values.reshape(-1)
