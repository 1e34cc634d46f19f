"""Figures drawn with matplotlib at their printed size, one module a type of figure."""

from sapreport.writers.figures.output import draw, save, save_for_print

__all__ = ["draw", "save", "save_for_print"]
