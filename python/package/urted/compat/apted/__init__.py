"""A stand-in for the package apted: ``from urted.compat.apted import APTED, Config``."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, TypeVar

from .._rooted import Comparison, Walk, can_be_labels
from . import helpers

__all__ = ["APTED", "Config", "PerEditOperationConfig", "helpers", "meta_chained_config"]

ConfigClass = TypeVar("ConfigClass")


class Config:
    """Unit costs for nodes with a `name` and `children`. Override the methods to change either."""

    valuecls: type = int

    def delete(self, node: Any) -> float:
        """The cost of deleting a node of the first tree."""
        return 1

    def insert(self, node: Any) -> float:
        """The cost of inserting a node of the second tree."""
        return 1

    def rename(self, node1: Any, node2: Any) -> float:
        """The cost of matching a node of the first tree with a node of the second."""
        return 1 if node1.name != node2.name else 0

    def children(self, node: Any) -> Iterable[Any]:
        """The children from left to right. A node without the attribute is a leaf."""
        return getattr(node, "children", [])

    def mapping_cost(self, mapping: Iterable[tuple[Any, Any]]) -> float:
        """The cost of a mapping as `APTED.compute_edit_mapping` gives it."""
        total: float = self.valuecls()
        for old, new in mapping:
            if old is None:
                total += self.insert(new)
            else:
                total += self.delete(old) if new is None else self.rename(old, new)
        return total


class PerEditOperationConfig(Config):
    """One cost for each kind of edit. Nodes with equal names match for free."""

    def __init__(self, del_cost: float, ins_cost: float, ren_cost: float) -> None:
        self.del_cost, self.ins_cost, self.ren_cost = del_cost, ins_cost, ren_cost

    def delete(self, node: Any) -> float:
        return self.del_cost

    def insert(self, node: Any) -> float:
        return self.ins_cost

    def rename(self, node1: Any, node2: Any) -> float:
        return self.ren_cost if node1.name != node2.name else 0


def meta_chained_config(config_cls: ConfigClass) -> ConfigClass:
    """Returns the class as it is: a mapping needs no special configuration here."""
    return config_cls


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

    def _typed(self, distance: float) -> float:
        is_int = getattr(self.config, "valuecls", int) is int and distance.is_integer()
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
