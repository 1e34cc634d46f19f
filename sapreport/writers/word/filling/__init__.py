"""Fills the placeholders of any Word file from a mapping of names to text, passages and displays.

docxtpl is not used. Its placeholders are Jinja expressions, so a template would be a program, and
``primary.bdi.2m`` or ``tbl-baseline`` would not be a name. It also renders a part's XML as one
string, which cannot say where a mistake is, give a table its own section, or add a style. Here a
placeholder is only ever looked up, and all are found before any is filled, so that text which is
put in is never read again.
"""

from sapreport.writers.word.filling.contents import Content, Remaining
from sapreport.writers.word.filling.engine import TemplateError, fill
from sapreport.writers.word.filling.package import Package

__all__ = ["Content", "Package", "Remaining", "TemplateError", "fill"]
