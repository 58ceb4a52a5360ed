"""A stand-in for apted.helpers."""

from __future__ import annotations

import re
from typing import Any

from ..._typing import Self

__all__ = ["Tree"]


class Tree:
    """A node with a `name` and a list of `children`."""

    def __init__(self, name: Any, *children: Tree) -> None:
        self.name = name
        self.children = list(children)

    @classmethod
    def from_text(cls, text: str) -> Self:
        """Reads ``{name{child}{child}}``. As in apted, blanks and backslashes belong to the name."""
        path: list[Self] = []
        root = None
        for token in re.finditer(r"[{}]|[^{}]+", text):
            piece = token.group()
            if piece == "{" and (path or root is None):
                node = cls("")
                if path:
                    path[-1].children.append(node)
                else:
                    root = node
                path.append(node)
            elif not path:
                if not piece.isspace():
                    raise ValueError(
                        f"{piece[:20]!r} at offset {token.start()} is outside the tree"
                    )
            elif piece == "}":
                path.pop()
            else:
                path[-1].name += piece
        if root is None or path:
            raise ValueError("the text ends before the tree's closing brace")
        return root

    def bracket(self) -> str:
        """The tree in the notation of `from_text`."""
        pieces = []
        waiting: list[Tree | None] = [self]
        while waiting:
            node = waiting.pop()
            if node is None:
                pieces.append("}")
            else:
                pieces.append("{" + str(node.name))
                waiting += [None, *reversed(node.children)]
        return "".join(pieces)

    def __repr__(self) -> str:
        return self.bracket()
