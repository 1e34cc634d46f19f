"""The parts of docs/validation.md that the command writes."""

import platform
import re
from importlib.metadata import version

from sapreport._version import __version__
from tests.references import ROOT

PAGE = ROOT / "docs" / "validation.md"


def line(cells):
    return "| " + " | ".join(str(cell).replace("|", r"\|") for cell in cells) + " |"


def table(headings, rows):
    return "\n".join(map(line, [headings, ["---"] * len(headings), *rows]))


def versions():
    libraries = (f"{name} {version(name)}" for name in ("NumPy", "SciPy", "statsmodels"))
    return (
        f"sapreport {__version__}, Python {platform.python_version()}, {', '.join(libraries)}, "
        f"on {platform.system()} {platform.machine()}"
    )


def replace(part, text):
    """Put `text` between the page's two comments that name the part."""
    start, end = f"<!-- {part} -->", f"<!-- end of {part} -->"
    pattern = re.compile(f"{start}.*{end}", re.S)
    page, found = pattern.subn(lambda _: f"{start}\n\n{text}\n\n{end}", PAGE.read_text("utf-8"))
    if not found:
        raise SystemExit(f"{PAGE} lacks the lines {start} and {end}. Restore them.")
    PAGE.write_text(page, "utf-8")
