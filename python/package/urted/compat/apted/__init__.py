"""A stand-in for the package apted: ``from urted.compat.apted import APTED, Config``."""

from . import helpers
from .apted import APTED
from .config import Config, PerEditOperationConfig, meta_chained_config

__all__ = ["APTED", "Config", "PerEditOperationConfig", "helpers", "meta_chained_config"]
