"""Looks inside an .xlsx file for what calamine would read as a blank or could not hold."""

import io
import posixpath
import re
from functools import cache, reduce
from xml.etree import ElementTree
from zipfile import ZipFile

from sapreport.data.cells import Unreadable, check_size, check_unpacked, refusal

_WORKBOOK = "xl/workbook.xml"
_CELL = re.compile(rb"<(?:\w+:)?c(\s[^>]*)?(?<!/)>(.*?)</(?:\w+:)?c>", re.DOTALL)
_REFERENCE = re.compile(rb"""\sr=["']([A-Z]+)(\d+)""")
_TYPE = re.compile(rb"""\st=["'](\w+)""")
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s/>]")
_VALUE = re.compile(rb"<(?:\w+:)?v(?:\s[^>]*)?(?<!/)>([^<]*)")
_NOT_CALCULATED = Unreadable(
    "=...", "is a formula with no saved result. Open the file in Excel, recalculate and save it."
)


def error_cell(text: str) -> Unreadable:
    """The cell for one of Excel's errors, such as #DIV/0!."""
    fix = "Correct it, or list it under `missing` in the plan if it means missing."
    return Unreadable(text, f"is an Excel error. {fix}")


class Package:
    """The parts of a workbook."""

    def __init__(self, name: str, content: bytes) -> None:
        self.name, self.archive = name, ZipFile(io.BytesIO(content))
        check_unpacked(name, sum(part.file_size for part in self.archive.infolist()))
        if _WORKBOOK not in self.archive.namelist():
            message = (
                "it is a zip archive, or a kind of workbook that cannot be read. Unpack it, or "
                "save it as .xlsx or CSV."
            )
            raise refusal(name, message)
        if self.archive.testzip():  # this also proves the sizes that the archive states
            raise refusal(name, "it is damaged. Export it again.")
        self.workbook = ElementTree.fromstring(self.archive.read(_WORKBOOK))

    def _is_set(self, element: str, attribute: str) -> bool:
        found = self.workbook.findall(f"{{*}}{element}")
        return any(each.get(attribute) in ("1", "true") for each in found)

    @property
    def counts_from_1904(self) -> bool:
        """Whether its date numbers are those of old Macs."""
        return self._is_set("workbookPr", "date1904")

    def _part(self, title: str) -> bytes:
        [sheet] = (s for s in self.workbook.findall("{*}sheets/{*}sheet") if s.get("name") == title)
        [key] = (value for attribute, value in sheet.items() if attribute.endswith("}id"))
        links = ElementTree.fromstring(self.archive.read("xl/_rels/workbook.xml.rels"))
        [target] = (link.attrib["Target"] for link in links if link.get("Id") == key)
        return self.archive.read(posixpath.normpath(posixpath.join("/xl", target)).lstrip("/"))

    def faults(self, title: str) -> dict[tuple[int, int], Unreadable]:
        """A sheet's errors and formulas without results, by row and column from 0."""
        # Programs that cannot calculate write 0 for every formula, and ask Excel to do it.
        results = (b"", b"0") if self._is_set("calcPr", "fullCalcOnLoad") else (b"",)
        faults, height, width = {}, 0, 0
        for cell in _CELL.finditer(self._part(title)):
            attributes, inner = cell[1] or b"", cell[2]
            fault = _fault(attributes, inner, results)
            if found := _REFERENCE.search(attributes):
                row, column = int(found[2]), _column_number(found[1])
                height, width = max(height, row), max(width, column)
                if fault:
                    faults[row - 1, column - 1] = fault
            elif fault:
                raise refusal(self.name, f"a cell with '{fault.text}' {fault.reason}")
        check_size(self.name, height, width)
        return faults


def _fault(attributes: bytes, inner: bytes, false_results: tuple[bytes, ...]) -> Unreadable | None:
    kind = found[1] if (found := _TYPE.search(attributes)) else b"n"
    if kind != b"e" and not _FORMULA.search(inner):
        return None
    value = found[1] if (found := _VALUE.search(inner)) else b""
    if kind == b"e":
        return error_cell(value.decode() or "#ERROR")
    return _NOT_CALCULATED if kind == b"n" and value in false_results else None


@cache
def _column_number(letters: bytes) -> int:
    return reduce(lambda number, letter: 26 * number + letter - ord("@"), letters, 0)
