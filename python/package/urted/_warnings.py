"""The package's warnings."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Iterable
from types import FrameType


class ReadWarning(UserWarning):
    """A text was read, but perhaps not as its author meant."""

    __module__ = "urted"


class CostWarning(UserWarning):
    """The costs were applied, but perhaps do not do what the caller meant."""

    __module__ = "urted"


def warn(messages: Iterable[str], category: type[Warning]) -> None:
    """Blames the nearest caller outside the package."""
    for message in messages:
        frame: FrameType | None = sys._getframe()
        level = 1
        while frame is not None and frame.f_globals.get("__name__", "").startswith("urted."):
            frame, level = frame.f_back, level + 1
        warnings.warn(message, category, stacklevel=level)
