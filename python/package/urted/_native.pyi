from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any, Literal, TypeAlias, TypedDict, final, overload, type_check_only

import numpy
from numpy.typing import NDArray

__all__ = [
    "Costs",
    "Shape",
    "__version__",
    "cdist",
    "check_answers",
    "cost_file",
    "cpdist",
    "distance",
    "distinct_labels",
    "every_rooting",
    "from_coordinates",
    "from_parents",
    "from_rna",
    "identity",
    "input_limit",
    "join",
    "knows_encoding",
    "mapping",
    "missing_lengths",
    "nearest",
    "parse",
    "paths",
    "pdist",
    "picture",
    "read",
    "restore",
    "rna_rows",
    "rna_text",
    "store",
    "to_text",
    "walk",
]
__version__: str

_Distances: TypeAlias = NDArray[numpy.float64]
_Places: TypeAlias = NDArray[numpy.int64]
_Strands: TypeAlias = NDArray[numpy.bool_] | None
_Keywords: TypeAlias = Mapping[str, Any]
_Entries: TypeAlias = tuple[list[tuple[str, Shape]], list[str]]
_Operation: TypeAlias = Literal["contract", "relabel", "uncontract", "mirror"]
_BaseOperation: TypeAlias = Literal["substitute", "delete", "insert", "break", "form"]
_Place: TypeAlias = tuple[Literal["a", "b"], int] | None

@final
class Shape:
    def labels(self) -> list[Any]: ...
    def weights(self) -> list[float]: ...
    def parents(self) -> list[int]: ...
    def sequence(self) -> str | None: ...
    def features(self) -> tuple[NDArray[numpy.float64], int] | None: ...
    def with_features(self, values: NDArray[numpy.float64], width: int) -> Shape: ...
    def compared_nodes(self, rooted: bool) -> list[int]: ...
    def __len__(self) -> int: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...

@final
class Costs:
    @staticmethod
    def by_label(
        defaults: Sequence[float], listed: Sequence[Iterable[Any]], count: int
    ) -> Costs: ...
    @staticmethod
    def of_sequences(name: str, given: Sequence[float | None]) -> Costs: ...
    @staticmethod
    def of_features(delete: float, insert: float, scales: list[float] | None) -> Costs: ...
    def is_symmetric(self) -> bool: ...
    @staticmethod
    def by_node(
        shapes: tuple[Shape, Shape], rooted: bool, delete: Any, insert: Any, relabel: Any
    ) -> Costs: ...

@type_check_only
class _Rows(TypedDict):
    structures: list[str]
    sequences: list[str | None]
    bases: list[list[int | None]]
    edits: list[tuple[_BaseOperation, list[int], list[int], str, str, float]]

@type_check_only
class _Found(TypedDict):
    distance: float
    normalized: float
    error_bound: float
    mirrored: bool
    reverse_complement: bool
    rooting: int | None
    pairs: list[tuple[int, int, bool]]
    script: list[tuple[_Operation, float, int | None, int | None, _Place, _Place, int]]
    rows: _Rows | None
    bases_before: list[int]

def walk(
    root: Any, children: Callable[[Any], Iterable[Any]]
) -> tuple[tuple[Any, ...], list[int]]: ...
def from_parents(
    parents: list[int], labels: list[Hashable] | None, weights: list[float] | None
) -> Shape: ...
def from_coordinates(
    points: list[tuple[float, float]],
    ends: list[tuple[int, int]],
    labels: list[Hashable] | None,
    root: int,
) -> Shape: ...
def from_rna(sequence: str, structure: str | None) -> Shape: ...
def input_limit(keywords: _Keywords) -> int: ...
def knows_encoding(name: str) -> bool: ...
def parse(text: str | bytes, source: str, keywords: _Keywords) -> _Entries: ...
def read(path: str, keywords: _Keywords) -> _Entries: ...
@overload
def paths(shape: Shape, nodes: Iterable[int]) -> list[str] | None: ...
@overload
def paths(shape: Shape, nodes: Iterable[int | None]) -> Sequence[str | None] | None: ...
def to_text(shape: Shape, format: str | None) -> str: ...
def store(shape: Shape) -> tuple[Any, ...]: ...
def restore(state: tuple[Any, ...]) -> Shape: ...
def distinct_labels(shapes: list[Shape], rooted: bool) -> list[Any]: ...
def missing_lengths(shapes: list[Shape], rooted: bool) -> str | None: ...
def cost_file(path: str, texts: Iterable[Any]) -> tuple[Sequence[list[Any]], list[str]]: ...
def check_answers(count: int, max_memory: int | str | None) -> None: ...
def distance(a: Shape, b: Shape, keywords: _Keywords, normalized: bool) -> float: ...
def every_rooting(a: Shape, b: Shape, keywords: _Keywords) -> list[float]: ...
def mapping(a: Shape, b: Shape, keywords: _Keywords) -> _Found: ...
def rna_rows(a: Shape, b: Shape, found: _Found) -> _Rows: ...
def identity(rows: _Rows) -> float | None: ...
def rna_text(rows: _Rows, format: str, names: tuple[str, str]) -> str: ...
def picture(a: Shape, b: Shape, found: _Found, titles: tuple[str, str]) -> str: ...
def cdist(
    rows: list[Shape], columns: list[Shape] | None, keywords: _Keywords, normalized: bool
) -> _Distances: ...
def pdist(shapes: list[Shape], keywords: _Keywords, normalized: bool) -> _Distances: ...
def cpdist(
    rows: list[Shape], columns: list[Shape], keywords: _Keywords, normalized: bool
) -> _Distances: ...
def join(
    rows: list[Shape],
    columns: list[Shape] | None,
    keywords: _Keywords,
    normalized: bool,
    shard: tuple[int, int],
) -> tuple[tuple[_Places, _Places, _Distances], _Strands]: ...
def nearest(
    queries: list[Shape], library: list[Shape] | None, keywords: _Keywords, normalized: bool, k: int
) -> tuple[_Places, _Distances, _Strands]: ...
