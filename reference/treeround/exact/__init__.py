"""Rationals in and out. Expressions in logarithms are in `treeround.exact.logs`."""

from treeround.exact.rationals import Number, decimal_text, rational, rational_text

__all__ = ["Number", "decimal_text", "rational", "rational_text"]
