"""Imports point only to earlier stages, as docs/architecture.md says."""

import ast
from pathlib import Path

from tests.references import ROOT

PACKAGE = ROOT / "sapreport"
STAGES = [
    "_version errors limits fingerprints modes resources formatting",
    "textfiles spreadsheets parallel evidence",
    "stats sizing results",
    "plan",
    "data",
    "derive drafting",
    "simulation analyses",
    "locking",
    "displays",
    "writers blinding journals loading power",
    "cache outputs scaffold",
    "pipeline repository",
    "run checking prerender",
    "build",
    "commands __init__",
    "cli",
    "__main__",
]
STAGE_OF = {part: number for number, parts in enumerate(STAGES) for part in parts.split()}
NEVER = {
    "analyses": {"formatting"},  # they never format
    "writers": {"stats", "derive", "analyses", "results"},  # they never compute
    "displays": {"stats", "data"},  # their numbers come from results
}


def imported(path: Path):
    """The parts of the package that a module imports, even in a function or for types alone."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path}: write imports in full"
            names = [f"{node.module}.{alias.name}" for alias in node.names]
        else:
            continue
        yield from (name.split(".")[1] for name in names if name.startswith("sapreport."))


def part_of(path):
    return path.relative_to(PACKAGE).parts[0].removesuffix(".py")


def test_every_part_has_a_stage_and_a_line_in_the_manual():
    parts = {part_of(path) for path in PACKAGE.rglob("*.py")}
    assert parts == STAGE_OF.keys()
    page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    named = {part for part in parts if f"`{part}/`" in page or f"`{part}.py`" in page}
    assert {part for part in parts - named if not part.startswith("_")} == set()


def test_imports_follow_the_stages():
    wrong = [
        f"{path.relative_to(ROOT)} imports {other}"
        for path in PACKAGE.rglob("*.py")
        for other in set(imported(path)) - {part_of(path)}
        if STAGE_OF[other] >= STAGE_OF[part_of(path)] or other in NEVER.get(part_of(path), ())
    ]
    assert wrong == []
