"""Which mode a check runs in, and how things stand against the last build."""

import json
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from sapreport import pipeline
from sapreport.errors import SapreportError, listed, suggest
from sapreport.fingerprints import file_hash
from sapreport.modes import Mode
from sapreport.outputs import MANIFEST, build_folder
from sapreport.plan.schema import Plan


def chosen_mode(plan: Plan, asked: str | None, folder: Path | None = None) -> Mode:
    """The mode asked for, or else that of the last build with numbers, in `folder` if given."""
    modes = [mode for mode in Mode if mode != Mode.SHELL]
    if asked is None:
        folders = [folder] if folder else [build_folder(plan, mode) for mode in modes]
        built = [each for each in folders if _manifest(each).get("mode") in modes]
        if built:
            last = max(built, key=lambda each: (each / MANIFEST).stat().st_mtime_ns)
            return Mode(_manifest(last)["mode"])
    options = listed((f"--mode {mode}" for mode in modes), "or")
    if asked is None:
        raise SapreportError(
            f"There is no build with numbers to take the mode from. Add {options}."
        )
    if asked == Mode.SHELL:
        raise SapreportError(f"A shell has no data or numbers. Use {options}.")
    if asked not in modes:
        raise SapreportError(f"'{asked}' is not an option. {suggest(asked, modes)}")
    return Mode(asked)


def inputs_for(plan: Plan, mode: Mode, data: Path | None, seed: int | None) -> pipeline.Inputs:
    """The data that a build in this mode analyses."""
    if mode == Mode.MASKED:
        raise SapreportError(
            "The data of a masked build cannot be exported: anyone who knew one participant's arm "
            "could unmask them all. Use --mode blind, or --mode final after unblinding."
        )
    if data is not None and not mode.reads_data:
        raise SapreportError(f"A {mode} export reads no data. Remove --data, or add --mode final.")
    return pipeline.read_inputs(plan, data, seed, mode)


def plan_hashes(plan: Plan) -> dict[str, str]:
    """The hashes of the plan and its plugins."""
    return {name: file_hash(plan.folder / name) for name in (plan.path.name, *plan.plugins)}


def since_build(
    plan: Plan, mode: Mode, seed: int | None, prepared: pipeline.Prepared, folder: Path
) -> tuple[bool, str]:
    """Whether these are the numbers of the build in `folder`, and a sentence that says so."""
    manifest = _manifest(folder)
    if manifest.get("mode") != mode:
        return False, f"There is no {mode} build in {folder} to check these numbers against."
    changes = list(_changes(plan, manifest, prepared.inputs))
    if manifest.get("seed") != (plan.seed if seed is None else seed):
        changes.append(f"the seed (it was {manifest.get('seed')})")
    with TemporaryDirectory() as scratch:
        prepared.results.write(path := Path(scratch) / "results.csv")
        same = file_hash(path) == manifest["outputs"].get(path.name)
    if same and not changes:
        return True, f"The plan, data and results are those of the build in {folder}."
    lead = f"The plan and data are those of the build in {folder}, but the software may not be."
    if changes:
        lead = f"Changed since the build in {folder}: {listed(changes)}."
    if same:
        return False, f"{lead} The results are the same."
    return False, f"{lead} The results differ, and this trace is of the new ones. Build again."


def _changes(plan: Plan, manifest: dict[str, Any], inputs: dict[str, str]) -> Iterator[str]:
    for name, digest in plan_hashes(plan).items():
        if manifest["plan"].get(name) != digest:
            yield name
    for name in inputs | manifest["inputs"]:
        if inputs.get(name) != manifest["inputs"].get(name):
            yield name


def _manifest(folder: Path) -> dict[str, Any]:
    try:
        manifest = json.loads((folder / MANIFEST).read_text(encoding="utf-8"))
        return {**manifest} | {key: dict(manifest[key]) for key in ("plan", "inputs", "outputs")}
    except (OSError, ValueError, KeyError, TypeError):
        return {}
