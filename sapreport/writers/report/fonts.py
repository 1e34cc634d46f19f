"""The PDF's fonts. Matplotlib brings the last of them, so a system needs none of its own."""

import re
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from sapreport.writers.metrics import substitutes

_USUAL = re.compile("[\x00-\u024f\u2010-\u2027−≤≥]")


def fallback_files() -> list[Path]:
    """DejaVu Sans in its four faces, found without the cost of importing matplotlib."""
    spec = find_spec("matplotlib")
    assert spec is not None
    assert spec.origin is not None
    folder = Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf"
    return [folder / "DejaVuSans.ttf", *sorted(folder.glob("DejaVuSans-*.ttf"))]


@cache
def installed_fonts(typeface: str) -> tuple[str, ...]:
    """The typeface and its substitutes that are here, since Typst warns of each that is not."""
    import typst

    names = substitutes(typeface)
    installed = {*typst.Fonts().families(), "DejaVu Sans"}
    return tuple(name for name in names if name in installed)


def missing_glyphs(text: str) -> list[str]:
    """A warning if the PDF would print boxes for some of this text. Typst gives none."""
    unusual = "".join(set(_USUAL.sub("", text)))
    if not unusual:
        return []
    from sapreport.writers.figures.fonts import choose_fonts

    lost = "".join(choose_fonts(unusual).lost)
    warning = f"No installed font has {lost[:12]}, so the PDF shows boxes. Install one that does."
    return [warning] if lost else []
