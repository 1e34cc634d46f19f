"""Writes the derived analysis data, with a codebook, for a second programmer."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path

from sapreport._version import __version__
from sapreport.blinding.stand_ins import stand_in_warnings
from sapreport.blinding.ties import Ties
from sapreport.checking.builds import plan_hashes
from sapreport.checking.frames import Field, analysis_tables, labelled
from sapreport.errors import SapreportError, counted, listed
from sapreport.fingerprints import file_hash
from sapreport.modes import Mode
from sapreport.outputs import staging
from sapreport.pipeline import Inputs
from sapreport.plan.operations import is_missing
from sapreport.spreadsheets import write_rows
from sapreport.writers.datasets import legal_names, level_numbers, write_dataset

RECORD, FORMAT = "export.json", 1
NOTICE = (
    "These files hold participant-level data, with the allocation. Store and share them as the "
    "trial's data management plan requires."
)
_BLIND_NOTICE = NOTICE.replace("the allocation", "a dummy allocation")
_CODEBOOK = (
    *("table", "column", "stata_name", "spss_name", "label", "type", "variable", "visit"),
    *("levels", "stored_as", "source", "n", "missing"),
)


def export(inputs: Inputs, mode: Mode, out: Path, formats: Sequence[str]) -> list[str]:
    """Write the tables to `out`, in place of any earlier export, and say what was done."""
    data, plan = inputs.data, inputs.data.plan
    shown = mode.shown(inputs.simulated)
    title = f"{shown.upper()}: " * (shown != Mode.FINAL) + plan.trial.title
    tables = analysis_tables(data)
    names = [f"{table}.{kind}" for table in tables for kind in formats]
    earlier = _replaceable(inputs, out, [*names, "codebook.csv", "README.txt", RECORD])
    notices = list(_notices(inputs, shown))
    with staging(out) as staged:
        for name in names:
            write_dataset(labelled(tables[Path(name).stem], title), staged / name)
        write_rows(staged / "codebook.csv", [_CODEBOOK, *_codebook(tables)])
        guide = [title, *notices, *(_about(name, each) for name, each in tables.items())]
        guide.append("codebook.csv describes every column. Missing values are blank.")
        (staged / "README.txt").write_text("\n\n".join(guide) + "\n", encoding="utf-8")
        files = {path.name: file_hash(path) for path in sorted(staged.iterdir())}
        record = {"format": FORMAT, "notice": _notice(mode), "sapreport": __version__}
        record |= {"mode": str(mode)}
        record |= {"simulated": inputs.simulated, "seed": data.seed, "plan": plan_hashes(plan)}
        record |= {"inputs": inputs.hashes, "exported": files}
        (staged / RECORD).write_text(json.dumps(record, indent=2) + "\n", encoding="utf-8")
        for path in earlier:
            path.unlink()
        for name in (RECORD, *files):
            (staged / name).replace(out / name)
    return [f"Wrote {listed([*names, 'codebook.csv'])} to {out}", *notices]


def _notice(mode: Mode) -> str:
    return _BLIND_NOTICE if mode == Mode.BLIND else NOTICE


def _notices(inputs: Inputs, shown: Mode) -> Iterator[str]:
    data = inputs.data
    banner = shown.notice_on(inputs.simulated)
    yield from filter(None, [banner and f"{banner}.", _notice(shown)])
    if shown == Mode.BLIND:
        yield from stand_in_warnings(Ties(data.plan))
    if gone := data.randomised - data.size:
        yield f"Left out, having withdrawn consent: {counted(gone, 'participant')}."
    if data.raw.synthetic:
        yield f"From a synthetic value set, and not real utilities: {listed(data.raw.synthetic)}."


def _about(name: str, fields: list[Field]) -> str:
    each = {"wide": "participant", "long": "participant at each visit"}.get(name, "event")
    return f"{name}: {counted(len(fields[0].values), 'row')}, one for each {each}."


def _replaceable(inputs: Inputs, out: Path, names: list[str]) -> list[Path]:
    """An earlier export's files, as it left them. Anything else in the way stops this one."""
    try:
        hashes = dict(json.loads((out / RECORD).read_text(encoding="utf-8"))["exported"])
        hashes[RECORD] = file_hash(out / RECORD)
    except (OSError, ValueError, KeyError, TypeError):
        hashes = {}
    plan = inputs.data.plan
    sources = [*inputs.data.raw.files.values(), *(plan.folder / name for name in plan.data_files)]
    protected = {path.resolve() for path in sources}
    ours = [
        path
        for path in (out.iterdir() if hashes else ())
        if path.name in hashes and path.is_file() and path.resolve() not in protected
        if file_hash(path) == hashes[path.name]
    ]
    for path in (out / name for name in names):
        if path.resolve() in protected:
            cause = "is one of the plan's data files"
        elif path.exists() and path not in ours:
            cause = "is not as an earlier export wrote it"
        else:
            continue
        raise SapreportError(f"{path} {cause}. Nothing was written. Choose another --out folder.")
    return ours


def _codebook(tables: dict[str, list[Field]]) -> Iterator[tuple[str | float, ...]]:
    for table, fields in tables.items():
        stata, spss = (legal_names((each.name for each in fields), k) for k in ("dta", "sav"))
        for each in fields:
            missing = int(is_missing(each.values).sum())
            yield (
                *(table, each.name, stata[each.name], spss[each.name], each.label, each.type),
                *(each.variable, each.visit),
                "; ".join(f"{code} = {label}" for code, label in each.levels.items()),
                "; ".join(f"{code} = {n}" for code, n in level_numbers(each.levels).items()),
                *(each.source, len(each.values) - missing, missing),
            )
