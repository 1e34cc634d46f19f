"""Reads a pandas DataFrame or a Parquet file, with the types that its columns have."""

import io
from collections.abc import Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, Any

import numpy as np

from sapreport.data.cells import (
    Cell,
    Column,
    Grid,
    as_cell,
    check_size,
    check_unpacked,
    from_single,
    refusal,
    tidy,
)

if TYPE_CHECKING:
    from pandas import DataFrame


def read_frame(name: str, frame: "DataFrame") -> Grid:
    """Read a DataFrame. An index with a name counts as a column, and rows count from 1."""
    if frame.columns.nlevels > 1:
        raise refusal(name, "its columns have several levels of names. Give each one name.")
    levels = [each for each in frame.index.names if each is not None and each not in frame.columns]
    frame = frame.reset_index(levels) if levels else frame
    check_size(name, 0, frame.shape[1])

    def column(position: int) -> Column:
        series = frame.iloc[:, position]
        values = [None if gap else each for each, gap in zip(series, series.isna(), strict=True)]
        return _column(values, str(series.dtype).lower() in ("float32", "float[pyarrow]"))

    header = [tidy(str(each)) for each in frame.columns]
    return Grid(header, list(range(1, len(frame) + 1)), lambda some: list(map(column, some)))


def read_parquet(name: str, content: bytes) -> Grid:
    """Read a Parquet file."""
    import pyarrow
    from pyarrow import parquet

    file = parquet.ParquetFile(io.BytesIO(content))
    about, header = file.metadata, file.schema_arrow.names
    check_size(name, about.num_rows, 1)
    groups = map(about.row_group, range(about.num_row_groups))
    check_unpacked(name, sum(group.total_byte_size for group in groups))
    check_size(name, 0, len(header))
    runs = _stored_as_runs(file.schema_arrow.pandas_metadata or {}, about.num_rows)
    runs = {each: run for each, run in runs.items() if each not in header}
    header = [*runs, *header]

    def column(each: str) -> Column:
        if each in runs:
            return Column(list(runs[each]))
        array = file.read([each], use_threads=False).column(0)
        return _column(array.to_pylist(), array.type == pyarrow.float32())

    def load(positions: Sequence[int]) -> list[Column]:
        check_size(name, about.num_rows, len(positions))
        return [column(header[at]) for at in positions]

    return Grid([tidy(each) for each in header], list(range(1, about.num_rows + 1)), load)


def _stored_as_runs(metadata: dict[str, Any], size: int) -> dict[str, range]:
    """For an index of evenly spaced ids, pandas stores only the name, the ends and the step."""
    runs = {
        str(each["name"]): range(each["start"], each["stop"], each["step"])
        for each in metadata.get("index_columns", ())
        if isinstance(each, dict) and each["kind"] == "range" and each["name"] is not None
    }
    return {name: run for name, run in runs.items() if len(run) == size}


def _column(values: list[Any], is_single: bool) -> Column:
    def cell(value: Any) -> Cell:
        if isinstance(value, np.datetime64):
            value = value.astype("datetime64[s]")
        single = is_single or isinstance(value, np.float32)
        value = value.item() if isinstance(value, np.generic) else value
        if isinstance(value, Decimal):
            value = int(value) if value.is_finite() and value == int(value) else float(value)
        return as_cell(from_single(value) if single and isinstance(value, float) else value)

    return Column(list(map(cell, values)), exact_below=2**24 if is_single else 2**53)
