"""Tells a file's format from its content, whatever its name says, and reads its table."""

import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager

from sapreport.data.cells import Grid, refusal
from sapreport.data.cuts import SIGNATURE, read_cut
from sapreport.data.delimited import read_delimited
from sapreport.data.excel import LARGEST, read_excel
from sapreport.data.frames import read_parquet
from sapreport.data.labelled import Labels, read_labelled
from sapreport.errors import DataError
from sapreport.textfiles import decode

CATALOGUE = "sas7bcat"

_SAS = rb"\0{12}\xc2\xea\x81"
_SIGNATURES = {
    "xlsx": rb"PK\x03\x04",
    "xls": rb"\xd0\xcf\x11\xe0",
    "dta": rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01",
    "sav": rb"\$FL[23]",
    "sas7bdat": _SAS + rb"\x60",
    CATALOGUE: _SAS + rb"\x63",
    "xport": rb"HEADER RECORD\*{7}LIB",
    "parquet": rb"PAR1\x15",
    "cut": SIGNATURE,
}
_NAMES = {"xlsx": "Excel", "xls": "Excel", "dta": "Stata", "sav": "SPSS", "parquet": "Parquet"}
_UNSUPPORTED = {
    rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf": "a compressed file. Unpack it, or export the table",
    rb"%PDF": "a PDF. Export the table",
    rb"\*\*COMPRESSED\*\*": "a SAS CPORT file. Export the data set as XPORT, or",
    rb"RD[XA]\d\n|X\n\0": "an R file. Export the table",
}
_MARKUP = re.compile(r"\s*(<(\?xml|!doctype|html|table|head|meta)|MIME-Version)", re.IGNORECASE)


def format_of(content: bytes) -> str:
    """The format that a file's first bytes announce, or else ``text``."""
    return next((name for name, mark in _SIGNATURES.items() if re.match(mark, content)), "text")


@contextmanager
def refusing_damage(name: str, kind: str) -> Iterator[None]:
    """Turn a library's failure into a refusal. Its own words may quote any cell, so they go."""
    try:
        yield
    except (DataError, ImportError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a panic in a Rust library is not an Exception
        if kind == "text":
            raise
        locked = ", or has a password" if kind in ("xls", "sav") else ""
        message = f"this {_NAMES.get(kind, 'SAS')} file is damaged or cut short{locked}."
        raise refusal(name, f"{message} Copy or export it again.") from None


def read_grid(
    name: str,
    content: bytes,
    sheet: str | None,
    wanted: Collection[str],
    catalogue: dict[str, Labels] | None = None,
) -> Grid:
    """A file's table. Where the header must be found, it is the row with most `wanted` names."""
    kind = format_of(content)
    if kind == "cut":
        return read_cut(name, content, None if sheet == LARGEST else sheet)
    if sheet not in (None, LARGEST) and kind not in ("xlsx", "xls"):
        raise refusal(name, "it is not an Excel workbook, so it has no sheets. Remove `sheet`.")
    if kind == CATALOGUE:
        raise refusal(name, "this is a SAS format catalogue. Name it as a table's `dictionary`.")
    with refusing_damage(name, kind):
        if kind in ("xlsx", "xls"):
            return read_excel(name, content, sheet, wanted)
        if kind == "parquet":
            return read_parquet(name, content)
        if kind != "text":
            return read_labelled(name, content, kind, catalogue)
    return read_delimited(name, _text(name, content), wanted)


def _text(name: str, content: bytes) -> str:
    for mark, what in _UNSUPPORTED.items():
        if re.match(mark, content):
            raise refusal(name, f"this is {what} as CSV.")
    text = decode(content)
    if text is None:
        raise refusal(
            name,
            "this is not Excel, Stata, SPSS, SAS or Parquet data, nor a text file in UTF-8, UTF-16 "
            "or Windows-1252. It may be damaged. Export it again, as UTF-8 text if in doubt.",
        )
    if _MARKUP.match(text):
        raise refusal(name, "this is a web page or XML. Open it in Excel and save it as .xlsx.")
    return text
