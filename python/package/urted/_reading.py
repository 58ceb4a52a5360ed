"""From texts, files and JSON values to the shapes of trees, with their names."""

from __future__ import annotations

import codecs
import io
import os
import re
from typing import Any, NoReturn, TypedDict

from . import _native
from ._warnings import ReadWarning, warn

Entries = list[tuple[str, _native.Shape]]

_PIECE = 1 << 20
_LONGEST_PATH = 4096


class Reading(TypedDict, total=False):
    """The keywords that change how a text is read. They are named as on the command line."""

    format: str | None
    encoding: str | None
    keep_root: bool
    ignore_inner_labels: bool
    underscores_as_blanks: bool
    unpair_crossing: bool
    each_sequence: bool
    max_memory: int | str | None


def of_text(text: object, reading: Reading) -> Entries:
    if isinstance(text, dict | list):
        if reading.get("format") not in (None, "json"):
            raise ValueError(f"a {type(text).__name__} is read as JSON, and in no other format")
        return _parse(_as_json(text), "the JSON", {**reading, "format": "json"})
    if not isinstance(text, str | bytes):
        raise TypeError(
            f"a tree is made from text, a dict or a list, not {type(text).__name__}: "
            "see Tree.from_objects and urted.read"
        )
    try:
        return _parse(text, "text", reading)
    except ValueError as error:
        if type(error) is ValueError and _is_file_name(text):
            error.args = (f"{error}. If {text!r} names a file, open it with urted.read",)
        raise


def of_path(path: str | os.PathLike[str], reading: Reading) -> Entries:
    if os.path.isdir(path) or (os.path.isfile(path) and not _own_codec(reading)):
        entries, doubts = _native.read(literal(path), reading)
        warn(doubts, ReadWarning)
        return entries
    # Native code may read a file twice, which a pipe does not allow.
    source = os.fsdecode(path)
    with open(os.fspath(path), "rb") as stream:
        return _parse(_within_limit(stream, source, reading), source, reading)


def literal(path: str | os.PathLike[str]) -> str:
    """The path in a form that native code does not take for standard input."""
    name = os.fsdecode(path)
    return os.path.join(os.curdir, name) if name == "-" else name


def _parse(text: str | bytes, source: str, reading: Reading) -> Entries:
    if codec := _own_codec(reading):
        if isinstance(text, bytes) and text.startswith(b"\x1f\x8b"):
            import gzip

            text = _within_limit(gzip.GzipFile(fileobj=io.BytesIO(text)), source, reading)
        text = text.decode(codec) if isinstance(text, bytes) else text
        reading = {**reading, "encoding": None}
    entries, doubts = _native.parse(text, source, reading)
    warn(doubts, ReadWarning)
    return entries


def _own_codec(reading: Reading) -> str | None:
    """The encoding, if Python knows it and native code does not."""
    name = reading.get("encoding")
    if not isinstance(name, str) or _native.knows_encoding(name):
        return None
    try:
        return codecs.lookup(name).name
    except LookupError:
        return None


def _within_limit(stream: io.BufferedIOBase, source: str, reading: Reading) -> bytes:
    limit, taken = _native.input_limit({**reading, "encoding": None}), io.BytesIO()
    while piece := stream.read(_PIECE):
        if taken.tell() + len(piece) > limit:
            raise MemoryError(
                f"{source} has more than {limit} bytes, the limit on input that max_memory sets"
            )
        taken.write(piece)
    return taken.getvalue()


def _is_file_name(text: str | bytes) -> bool:
    if len(text) > _LONGEST_PATH:
        return False
    name = text.decode(errors="replace") if isinstance(text, bytes) else text
    has_extension = re.fullmatch(r"[^\n(){}<>]*\w\.[A-Za-z]\w*", name) is not None
    return has_extension or (bool(name.strip(".")) and os.path.exists(name))


def _as_json(value: dict[Any, Any] | list[Any]) -> str:
    import json

    def refuse(item: object) -> NoReturn:
        raise TypeError(
            f"a dict or list is read as JSON, which has no {type(item).__name__}: take one tree "
            "out of a collection, or make a Tree with Tree.from_objects"
        )

    try:
        return json.dumps(value, default=refuse, separators=(",", ":"))
    except RecursionError:
        raise ValueError("the value is nested too deeply for json.dumps: give its text") from None
