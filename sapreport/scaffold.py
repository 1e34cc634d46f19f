"""Starts a trial's folder, from the blank template or from a worked example."""

import json
import shutil
from pathlib import Path

from sapreport.errors import SapreportError, listed, suggest
from sapreport.resources import EXAMPLES, TEMPLATES

SCHEMA_FILE = "plan.schema.json"
_SCHEMA_LINE = f"# yaml-language-server: $schema={SCHEMA_FILE}\n"
_EXAMPLE_FILES = ("*.yml", "report.qmd", "README.md", "*.bib", "*.py", "[a-z]*/*.yml")


def example_names() -> list[str]:
    """The worked examples that ship."""
    return sorted(plan.parent.name for plan in EXAMPLES.glob("*/plan.yml"))


def schema_text() -> str:
    """The plan's JSON Schema."""
    from sapreport.loading import register_built_in
    from sapreport.plan.json_schema import json_schema
    from sapreport.plan.registry import SHARED

    register_built_in()
    return json.dumps(json_schema(SHARED), indent=2) + "\n"


def start_project(folder: Path, example: str | None, plan: str | None = None) -> list[str]:
    """Write a plan, a report and Quarto's settings, and return their names. Overwrite nothing.

    `plan` is the text of a plan to write in place of the template's.
    """
    files = {"plan.yml": TEMPLATES / "plan.yml", "report.qmd": TEMPLATES / "quarto" / "report.qmd"}
    if example is not None:
        if example not in example_names():
            raise SapreportError(
                f"There is no example '{example}'. {suggest(example, example_names())}"
            )
        sources = (path for name in _EXAMPLE_FILES for path in (EXAMPLES / example).glob(name))
        files = {path.relative_to(EXAMPLES / example).as_posix(): path for path in sources}
    files |= {path.name: path for path in (TEMPLATES / "quarto" / "project").iterdir()}
    names = sorted([*files, SCHEMA_FILE])
    if taken := [name for name in names if (folder / name).exists() and not name.startswith(".")]:
        raise SapreportError(
            f"{folder} already has {listed(taken)}. Nothing was written. Choose another folder."
        )
    for name, source in files.items():
        if not (folder / name).exists():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, folder / name)
    plan = plan or files["plan.yml"].read_text(encoding="utf-8")
    (folder / "plan.yml").write_text(_SCHEMA_LINE + plan, encoding="utf-8")
    (folder / SCHEMA_FILE).write_text(schema_text(), encoding="utf-8")
    return names
