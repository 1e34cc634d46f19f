"""Writes a trial's data quality report, cover letter and query log."""

from collections import Counter
from datetime import date
from pathlib import Path
from typing import Any

from sapreport.displays.report import Look
from sapreport.errors import SapreportError, counted, listed
from sapreport.modes import Mode
from sapreport.repository import log, store
from sapreport.repository.documents import read_document
from sapreport.repository.folder import MAPPINGS, QUALITY, Folder
from sapreport.repository.freezing import is_simulated, publishing
from sapreport.repository.mapping import Mapping
from sapreport.repository.quality_tables import QualityTables, long_date
from sapreport.repository.sheets import StoredTrial
from sapreport.repository.stages import changed_files, record_of
from sapreport.repository.templates import BUILT_IN, open_template
from sapreport.writers.word.filling import Content, fill

QUERY_LOG = "queries.xlsx"


def write_quality(folder: Folder, name: str) -> tuple[Path, list[str]]:
    """Write one trial's documents. Returns their folder, and warnings."""
    with store.transaction(folder.database, writing=False) as db:
        record, queries = record_of(db, name), log.entries(db, name)
        trial = StoredTrial(name, record["label"], store.stored(db, name))
        if changed := changed_files(db, folder, name):
            raise SapreportError(f"{changed[0]} Load '{name}' again before reporting on it.")
    as_verified = (record["digest"], record["definitions"])
    is_verified = as_verified == (store.digest(trial.contents), folder.definitions)
    mapping = read_document(folder.path / MAPPINGS / f"{name}.yml", Mapping)[0]
    tables = QualityTables(folder.settings, trial, mapping, queries)
    contents: dict[str, Content] = {
        **_values(folder, trial, record | {"verified": is_verified and record["verified"]}),
        **_on_queries(queries),
        **{each.id: each for each in tables.displays()},
    }
    notice = Mode.SIMULATED.notice * is_simulated([trial])
    out, warnings = folder.path / QUALITY / name, list[str]()
    look = Look(paper=folder.settings.paper)
    with publishing(out, f"quality report on {name}", warnings) as staged:
        for file in BUILT_IN:
            filled = fill(open_template(folder, file), contents, notice, look=look)
            (staged / file).write_bytes(filled)
        (staged / QUERY_LOG).write_bytes(log.as_workbook(queries))
    return out, warnings


def _values(folder: Folder, trial: StoredTrial, record: dict[str, Any]) -> dict[str, str]:
    left_out, verified = record["left_out"], record["verified"]
    return {
        "repository": folder.settings.title,
        "trial": trial.label,
        "date": long_date(date.today().isoformat()),
        "loaded": long_date(record["loaded"]),
        "participants": counted(len(trial.ids), "participant"),
        "left-out": f"Another {left_out} had no usable arm, and {_was(left_out)} left out."
        * bool(left_out),
        "verification": f"Every value was verified against the files on {long_date(verified)}."
        if verified
        else "The stored values have not been verified against the files.",
    }


def _was(count: int) -> str:
    return "was" if count == 1 else "were"


def _on_queries(queries: list[log.Entry]) -> dict[str, str]:
    states = Counter(each["state"] for each in queries)
    verbs = {
        log.RESOLVED: ("is resolved", "are resolved"),
        log.LAPSED: ("no longer arises", "no longer arise"),
        log.OPEN: ("is open", "are open"),
    }
    parts = [f"{states[s]} {words[states[s] > 1]}" for s, words in verbs.items() if states[s]]
    summary = f"Our checks raised {len(queries)} queries, of which {listed(parts)}."
    if len(queries) == 1:
        summary = f"Our checks raised one query, which {verbs[queries[0]['state']][0]}."
    elif len(queries) > 1 and len(parts) == 1:
        summary = f"Our checks raised {len(queries)} queries, which {verbs[next(iter(states))][1]}."
    request = "The report's appendix has the details."
    if states[log.OPEN]:
        request += " Please answer what is open in the last column of the query log."
    return {
        "query-summary": summary if queries else "Our checks raised no queries.",
        "request": request * bool(queries),
        "enclosures": "data quality report" + " and query log" * bool(queries),
    }
