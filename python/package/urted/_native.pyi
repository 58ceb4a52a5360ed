from collections.abc import Callable, Hashable, Iterable, Sequence
from collections.abc import Mapping as _Mapping
from typing import Any, Literal, TypeAlias, final

import numpy
from numpy.typing import NDArray

__all__ = [
    "Costs",
    "Mapping",
    "Shape",
    "__version__",
    "cdist",
    "check_answers",
    "cpdist",
    "distance",
    "distinct_labels",
    "every_rooting",
    "from_coordinates",
    "from_parents",
    "join",
    "mapping",
    "nearest",
    "parse",
    "pdist",
    "read",
    "restore",
    "store",
    "walk",
]
__version__: str

_Distances: TypeAlias = NDArray[numpy.float64]
_Places: TypeAlias = NDArray[numpy.int64]
_Keywords: TypeAlias = _Mapping[str, Any]
_Entries: TypeAlias = tuple[list[tuple[str, Shape]], list[str]]
_Operation: TypeAlias = Literal["contract", "relabel", "uncontract", "mirror"]
_Place: TypeAlias = tuple[Literal["a", "b"], int] | None

@final
class Shape:
    def labels(self) -> list[Any]: ...
    def weights(self) -> list[float]: ...
    def parents(self) -> list[int]: ...
    def compared_nodes(self, rooted: bool) -> list[int]: ...
    def __len__(self) -> int: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...

@final
class Costs:
    @staticmethod
    def by_label(
        defaults: Sequence[float], file: str | None, listed: Sequence[Iterable[Any]], count: int
    ) -> Costs: ...
    @staticmethod
    def by_node(
        shapes: tuple[Shape, Shape], rooted: bool, delete: Any, insert: Any, relabel: Any
    ) -> Costs: ...

@final
class Mapping:
    @property
    def distance(self) -> float: ...
    @property
    def normalized(self) -> float: ...
    @property
    def error_bound(self) -> float: ...
    @property
    def mirrored(self) -> bool: ...
    @property
    def rooting(self) -> int | None: ...
    def pairs(self) -> list[tuple[int, int, bool]]: ...
    def script(
        self,
    ) -> list[tuple[_Operation, float, int | None, int | None, _Place, _Place, int]]: ...
    def rna(self) -> tuple[tuple[str, str], tuple[str | None, str | None], int | None]: ...
    def svg(self, titles: tuple[str, str]) -> str: ...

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
def parse(text: str | bytes, source: str, keywords: _Keywords) -> _Entries: ...
def read(path: str, keywords: _Keywords) -> _Entries: ...
def store(shape: Shape) -> tuple[Any, ...]: ...
def restore(state: tuple[Any, ...]) -> Shape: ...
def distinct_labels(shapes: Sequence[Shape], rooted: bool) -> list[Any]: ...
def check_answers(count: int, max_memory: int | str | None) -> None: ...
def distance(a: Shape, b: Shape, keywords: _Keywords, normalized: bool) -> float: ...
def every_rooting(a: Shape, b: Shape, keywords: _Keywords) -> list[float]: ...
def mapping(a: Shape, b: Shape, keywords: _Keywords) -> Mapping: ...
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
) -> tuple[_Places, _Places, _Distances]: ...
def nearest(
    queries: list[Shape], library: list[Shape] | None, keywords: _Keywords, normalized: bool, k: int
) -> tuple[_Places, _Distances]: ...
