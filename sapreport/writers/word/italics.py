"""Sets the P of a P value in italics, in a Word file that sapreport wrote."""

import re
from pathlib import Path
from zipfile import ZipFile

from sapreport.writers.word.document import zipped
from sapreport.writers.word.markup import TEXT, run

_BODY = "word/document.xml"
_GAP = rf"(?:\s|</w:t><w:br/>{TEXT})"
_PLAIN_RUN = re.compile(rf"<w:r>{TEXT}.*?</w:r>", re.DOTALL)
_IN_WORDS = re.compile(
    rf"(?<![\w-])[Pp](?=(?:{_GAP}|-)[Vv]alues?\b|{_GAP}for{_GAP}(?:interaction|trend)"
    r"| ?(?:&lt;|&gt;|[=≤≥]) ?(?:0?[.·,]\d|XX))"
)
# Alone it is the statistic only at the head of a column. As a row's label it may be a subscale.
_AS_HEADER = re.compile(
    rf'(<w:pStyle w:val="TableHeader[^"]*"/>(?:<w:keepNext/>)?</w:pPr>)'
    rf"<w:r>{TEXT}([Pp])</w:t></w:r>"
)


def italicise_p(path: Path) -> None:
    """Rewrite the file with each such letter in the character style Statistic."""
    with ZipFile(path) as package:
        parts = {name: package.read(name) for name in package.namelist()}
    body = _AS_HEADER.sub(lambda at: at[1] + run(at[2], "Statistic"), parts[_BODY].decode())
    body = _PLAIN_RUN.sub(lambda at: _IN_WORDS.sub(_in_its_own_run, at[0]), body)
    path.write_bytes(zipped(parts | {_BODY: body.encode()}))


def _in_its_own_run(letter: re.Match[str]) -> str:
    return f"</w:t></w:r>{run(letter[0], 'Statistic')}<w:r>{TEXT}"
