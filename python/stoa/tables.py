"""Answers as Arrow's tables and pandas's frames. Both packages are imported when they are first needed."""

import importlib
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from stoa import _native
from stoa.terms import INTEGER_TYPES, XSD

if TYPE_CHECKING:
    import pandas

Chunk = tuple[int, _native.Bytes, _native.Bytes, _native.Bytes]

_NUMBER_TYPES = INTEGER_TYPES | {XSD + "decimal", XSD + "double", XSD + "float"}


def _require(package: str, extra: str) -> Any:
    try:
        return importlib.import_module(package)
    except ImportError as error:
        raise ImportError(f"this needs {package}, which the extra [{extra}] of stoa installs") from error


def _types_for(datatypes: set[str], arrow: Any) -> Iterator[Any]:
    """Those to try for a column, in order."""
    if datatypes and datatypes <= INTEGER_TYPES:
        yield arrow.int64()
    elif datatypes and datatypes <= _NUMBER_TYPES:
        yield arrow.float64()
    elif datatypes == {XSD + "boolean"}:
        yield arrow.bool_()
    elif datatypes == {XSD + "date"}:
        yield arrow.date32()
    elif datatypes and datatypes <= {XSD + "dateTime", XSD + "dateTimeStamp"}:
        yield arrow.timestamp("us", "UTC")
        yield arrow.timestamp("us")


def _column(datatypes: list[str], chunks: list[Chunk], arrow: Any) -> Any:
    text = arrow.large_string()
    arrays = [
        arrow.Array.from_buffers(text, rows, [*map(arrow.py_buffer, buffers)]) for rows, *buffers in chunks
    ]
    column = arrow.chunked_array(arrays, text)
    for kind in _types_for(set(datatypes), arrow):
        try:
            if kind == arrow.int64():  # Arrow reads no plus sign
                return importlib.import_module("pyarrow.compute").ascii_ltrim(column, "+").cast(kind)
            return column.cast(kind)
        except arrow.ArrowInvalid:
            continue
    return column


def arrow_table(handle: _native.Handle, query: str, options: dict[str, object], typed: bool) -> Any:
    arrow = _require("pyarrow", "arrow")
    variables, columns = handle.columns(query, options)
    columns = columns or [([], [])] * len(variables)
    arrays = [_column(datatypes if typed else [], chunks, arrow) for datatypes, chunks in columns]
    return arrow.Table.from_arrays(arrays, variables)


def data_frame(
    handle: _native.Handle, query: str, options: dict[str, object], typed: bool
) -> "pandas.DataFrame":
    frames = _require("pandas", "pandas")
    arrow = _require("pyarrow", "pandas")
    # With these, no string is copied, and a gap turns no integer into a float.
    kinds = {
        arrow.large_string(): frames.StringDtype("pyarrow"),
        arrow.int64(): frames.Int64Dtype(),
        arrow.bool_(): frames.BooleanDtype(),
    }
    table = arrow_table(handle, query, options, typed)
    frame: "pandas.DataFrame" = table.to_pandas(types_mapper=kinds.get, date_as_object=False)
    return frame
