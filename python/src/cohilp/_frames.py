"""Data frames in and out. Frames go to the executable as files, so they meet the same reader as any table."""

import os
import re
import shutil
import tempfile
import weakref
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pandas as pd

from cohilp._errors import InputError
from cohilp._options import PathLike, is_list, spell

Table = pd.DataFrame | PathLike


def _remove(path: Path, owner: int) -> None:
    # A forked child ends with a copy of its parent's objects.
    if os.getpid() == owner:
        shutil.rmtree(path, ignore_errors=True)


class Scratch:
    """A private folder that lasts as long as this object."""

    def __init__(self) -> None:
        self.path = Path(tempfile.mkdtemp(prefix="cohilp-"))
        weakref.finalize(self, _remove, self.path, os.getpid())

    def file_of(self, name: str, table: Table) -> str:
        """The file that holds a table. One that is a file already stays where it is."""
        if isinstance(table, str | os.PathLike):
            return os.path.abspath(table)
        if not isinstance(table, pd.DataFrame):
            raise InputError(f"{name} must be a data frame or a path, but is a {type(table).__name__}")

        frame: Any = _with_index_as_column(table)
        if hasattr(type(frame), "to_wkt"):
            # The shapes go as text with all their digits, so no library for geodata files is needed.
            frame = frame.rename(columns={frame.geometry.name: "geometry"}).to_wkt(rounding_precision=-1)
        path = self.path / f"{name}.csv"
        _with_plain_cells(frame).to_csv(path, index=False)
        return str(path)

    def settings_of(self, name: str, table: Table) -> dict[str, str]:
        """The settings that make a market read a table, in the coordinate system of a GeoDataFrame."""
        settings = {f"{name}.file": self.file_of(name, table)}
        system: Any = table.crs if hasattr(type(table), "crs") else None  # type: ignore[union-attr]
        if system is not None:
            if (code := system.to_authority()) is None:
                raise InputError(f"{name}: its coordinate system has no code; give it one that has, with to_crs")
            settings[f"{name}.crs"] = ":".join(code)
        return settings

    def without_path(self, text: str) -> str:
        return text.replace(f"{self.path}{os.sep}", "").replace(str(self.path), "the tables")

    @contextmanager
    def hidden_in_errors(self) -> Iterator[None]:
        """The folder means nothing to a user who gave frames."""
        try:
            yield
        except InputError as error:
            raise InputError(self.without_path(str(error))) from None


def _with_index_as_column(frame: pd.DataFrame) -> pd.DataFrame:
    """An index counts where it has a name or holds text. Bare numbers are mostly just the rows' places."""
    if any(name is not None and name not in frame.columns for name in frame.index.names):
        return frame.reset_index()
    if pd.api.types.is_string_dtype(frame.index) and frame.index.name is None and "id" not in frame.columns:
        return frame.rename_axis("id").reset_index()
    return frame


def _with_plain_cells(frame: pd.DataFrame) -> pd.DataFrame:
    """A list in a cell, such as a site's levels, is written with semicolons."""
    plain = frame.copy()
    for column, kind in enumerate(frame.dtypes):
        if pd.api.types.is_object_dtype(kind):
            plain.isetitem(column, frame.iloc[:, column].map(lambda cell: spell(cell) if is_list(cell) else cell).array)
    return plain


def frame_of(rows: Iterable[Mapping[str, Any]], first_columns: Iterable[str] = ()) -> pd.DataFrame:
    """JSON objects as rows, with their keys spelt as the tables' columns are."""
    frame = pd.DataFrame(list(rows)).rename(columns=lambda key: re.sub("(?=[A-Z])", "_", key).lower())
    return frame.reindex(columns=list(dict.fromkeys([*first_columns, *frame.columns])))


def read_written(path: Path, text_columns: Iterable[str] = ()) -> pd.DataFrame:
    """Reads a table that the executable wrote. A name such as 100.10 or NA stays the text that it is."""
    texts: dict[Any, Any] = dict.fromkeys(text_columns, str)
    return pd.read_csv(path, dtype=texts, keep_default_na=False, na_values=[""], float_precision="round_trip")
