"""A stand-in for apted.apted."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from .._rooted import Comparison, Walk, can_be_labels
from .config import Config, PerEditOperationConfig

__all__ = ["APTED", "Config"]


class _ChainedInt(int):
    value = property(int)


class _ChainedFloat(float):
    value = property(float)


class APTED:
    """The rooted edit distance from `tree1` to `tree2`. The trees are walked here, once."""

    def __init__(self, tree1: Any, tree2: Any, config: Config | None = None) -> None:
        self.config = Config() if config is None else config
        self.result: float | None = None
        self.mapping: list[tuple[Any, Any]] | None = None
        self._a, self._b = Walk(tree1, self.config.children), Walk(tree2, self.config.children)
        self._comparison: Comparison | None = None

    def compute_edit_distance(self) -> float:
        """The distance. It is an int if it is whole and the configuration's `valuecls` is int."""
        if self.result is None:
            self.result = self._typed(self._priced().distance())
        return self.result

    def compute_edit_mapping(self) -> list[tuple[Any, Any]]:
        """Every node with its partner or with None, in reverse postorder."""
        if self.mapping is None:
            distance, edits = self._priced().edits(self._a, self._b)
            in_a, in_b = self._a.nodes, self._b.nodes
            self.result = self._typed(distance)
            self.mapping = [
                (None if old is None else in_a[old], None if new is None else in_b[new])
                for old, new, _ in reversed(edits)
            ]
        return self.mapping

    def mapping_cost(self, mapping: Iterable[tuple[Any, Any]]) -> float:
        """The cost of a mapping under this configuration."""
        return self.config.mapping_cost(mapping)

    def __getstate__(self) -> dict[str, Any]:
        """The native costs cannot be pickled, and are asked for again if they are needed."""
        return vars(self) | {"_comparison": None}

    def _typed(self, distance: float) -> float:
        is_int = getattr(self.config, "valuecls", int) is int and distance.is_integer()
        if getattr(self.config, "_is_chained", False):
            return _ChainedInt(distance) if is_int else _ChainedFloat(distance)
        return int(distance) if is_int else distance

    def _priced(self) -> Comparison:
        if self._comparison is None:
            self._comparison = _compare(self._a, self._b, self.config)
        return self._comparison


def _compare(a: Walk, b: Walk, config: Config) -> Comparison:
    """Replaces each method that is not overridden by its number, which spares the calls."""
    delete = _constant(config, "delete", "del_cost")
    insert = _constant(config, "insert", "ins_cost")
    rename = _constant(config, "rename", "ren_cost")
    old = new = None
    if not callable(rename):
        old, new = [node.name for node in a.nodes], [node.name for node in b.nodes]
        if not can_be_labels(old, new):
            old, new, rename = None, None, config.rename
    if delete == insert == rename == 1:
        return Comparison(a.tree(old), b.tree(new))
    costs = {"delete_cost": delete, "insert_cost": insert, "relabel_cost": rename}
    return Comparison(a.tree(old), b.tree(new), by_node=True, **costs)


def _constant(config: Config, name: str, attribute: str) -> Any:
    method = getattr(config, name)
    function = getattr(method, "__func__", None)
    if function is getattr(Config, name):
        return 1
    if function is getattr(PerEditOperationConfig, name):
        return getattr(method.__self__, attribute)
    return method
