"""Figures, and the way in which things draw themselves in a notebook."""

import os
from abc import ABC, abstractmethod
from pathlib import Path
from typing import Literal

from . import _core
from ._errors import InputError, StringsumError

FigureFormat = Literal["svg", "forest", "tikz", "table", "dot", "csv"]


class Figure:
    """A figure as the page draws it."""

    def __init__(self, picture: _core.Picture) -> None:
        self._picture = picture

    @property
    def formats(self) -> list[str]:
        """The formats that it can be written in, the most natural first."""
        return self._picture.formats()

    def export(self, format: FigureFormat = "svg") -> str:
        """The content of a file in one of its `formats`."""
        return self._picture.export(format)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a file in the format that its extension names: `.svg`, `.tex`, `.dot` or `.csv`."""
        extension = Path(path).suffix.lower()[1:]
        wanted = ["forest", "tikz", "table"] if extension == "tex" else [extension]
        found = [format for format in self.formats if format in wanted]
        if not found:
            raise InputError(
                f"this figure cannot be saved as {os.fspath(path)!r}; it has the formats {self.formats}"
            )
        Path(path).write_text(self._picture.export(found[0]), encoding="utf-8")

    def _repr_svg_(self) -> str | None:
        return self.export() if "svg" in self.formats else None

    def __repr__(self) -> str:
        return f"<Figure in {', '.join(self.formats)}>"


class Drawn(ABC):
    """Something that a notebook shows as its figure, or as text if it is too large for one."""

    __slots__ = ()

    @abstractmethod
    def draw(self) -> Figure: ...

    def _is_legible(self) -> bool:
        return True

    def _repr_svg_(self) -> str | None:
        try:
            return self.draw()._repr_svg_() if self._is_legible() else None
        except StringsumError:
            return None
