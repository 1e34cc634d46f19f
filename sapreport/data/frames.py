"""Reads a pandas DataFrame or a Parquet file, with the types that its columns have."""

import io
from collections.abc import Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, Any

import numpy as np

from sapreport import limits
from sapreport.data.cells import Cell, Column, Grid, as_cell, check_size, from_single, refusal, tidy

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
    if sum(group.total_byte_size for group in groups) > limits.UNPACKED_BYTES:
        most = limits.megabytes(limits.UNPACKED_BYTES)
        raise refusal(name, f"it unpacks to over {most}, the limit. Export less of it.")
    check_size(name, 0, len(header))

    def load(positions: Sequence[int]) -> list[Column]:
        check_size(name, about.num_rows, len(positions))
        arrays = [file.read([header[at]], use_threads=False).column(0) for at in positions]
        return [_column(each.to_pylist(), each.type == pyarrow.float32()) for each in arrays]

    return Grid([tidy(each) for each in header], list(range(1, about.num_rows + 1)), load)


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
