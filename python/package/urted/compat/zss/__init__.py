"""A stand-in for the package zss: ``from urted.compat.zss import Node, simple_distance``."""

from . import compare, simple_tree
from .compare import Operation, distance, simple_distance
from .simple_tree import Node

__all__ = ["Node", "Operation", "compare", "distance", "simple_distance", "simple_tree"]
