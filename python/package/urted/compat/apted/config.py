"""A stand-in for apted.config."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from typing import Any, TypeVar, cast

__all__ = ["Config", "PerEditOperationConfig", "meta_chained_config"]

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
    """A subclass under which the distance is a number that also has apted's attribute `value`."""
    base = cast(type, config_cls)

    def reduce(self: Any, protocol: int) -> Any:
        # Pickle finds a class by its name, which this one has only if it was made by decoration.
        named = getattr(sys.modules.get(base.__module__), base.__name__, None)
        if type(self) is chained and named is not chained:
            return _blank_chained, (base,), vars(self)
        return super(cast(Any, chained), self).__reduce_ex__(protocol)

    members = {"__module__": base.__module__, "__reduce_ex__": reduce, "_is_chained": True}
    chained = type(base.__name__, (base,), members)
    return cast(ConfigClass, chained)


def _blank_chained(base: type) -> Any:
    """Stored pickles name this function and its module."""
    return object.__new__(meta_chained_config(base))
