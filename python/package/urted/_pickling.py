"""What the pickles of trees and alignments share."""

from __future__ import annotations

from typing import Any

# Stored in every pickle. Raise it with any change to a state, and keep reading the older ones.
VERSION = 2
_DEEPEST_COPIED = 32


def check_version(version: int, kind: str) -> None:
    if not 1 <= version <= VERSION:
        raise ValueError(f"this {kind} was pickled in format {version}, and needs a newer urted")


def unshared(value: Any, depth: int = 0) -> Any:
    """An equal value whose texts and tuples are new objects. Pickle writes an object that it has met
    before as a reference, so the bytes would otherwise depend on which equal values are one object."""
    if type(value) is str:
        return value.encode(errors="surrogatepass").decode(errors="surrogatepass")
    if type(value) is bytes:
        return (value + b" ")[:-1]
    if type(value) is tuple and depth < _DEEPEST_COPIED:
        return tuple(unshared(item, depth + 1) for item in value)
    return value
