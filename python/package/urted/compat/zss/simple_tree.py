"""A stand-in for zss.simple_tree."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from typing import Any

from ..._typing import Self

__all__ = ["Node"]


class Node:
    """A node with a `label` and a list of `children`. Nodes are equal if their labels are."""

    def __init__(self, label: Any, children: list[Node] | None = None) -> None:
        self.label = label
        self.children = children or []

    @staticmethod
    def get_children(node: Any) -> Any:
        """The default way to a node's children."""
        return node.children

    @staticmethod
    def get_label(node: Any) -> Any:
        """The default way to a node's label."""
        return node.label

    def addkid(self, node: Node, before: bool = False) -> Self:
        """Adds a last child, or with `before` a first one, and returns this node."""
        self.children.insert(0 if before else len(self.children), node)
        return self

    def get(self, label: Any) -> Node | None:
        """The first node in preorder that has this label."""
        return next((node for node in self._preorder() if node.label == label), None)

    def iter(self) -> Iterator[Node]:
        """The nodes level by level, which is the order that zss gives."""
        waiting = deque[Node]([self])
        while waiting:
            node = waiting.popleft()
            waiting += node.children
            yield node

    def _preorder(self) -> Iterator[Node]:
        waiting: list[Node] = [self]
        while waiting:
            node = waiting.pop()
            waiting += reversed(node.children)
            yield node

    def __contains__(self, item: Node | str) -> bool:
        return self.get(item if isinstance(item, str) else item.label) is not None

    def __eq__(self, other: object) -> bool:
        return bool(self.label == other.label) if isinstance(other, Node) else NotImplemented

    def __repr__(self) -> str:
        return f"{object.__repr__(self)[:-1]} {self.label}>"

    def __str__(self) -> str:
        return "\n".join(f"{len(node.children)}:{node.label}" for node in self._preorder())
