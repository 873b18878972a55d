"""The page's live view, in a notebook's cell."""

from __future__ import annotations

import base64
import html
import os
import zlib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from ._base import core_of
from ._errors import InputError, LimitError, warn
from ._figures import Drawn

if TYPE_CHECKING:
    from ._model import Model

PAGE = Path(__file__).parent / "view" / "page.html"
VIEWS = ("chart", "left-corner", "tables", "automaton", "intersect", "tree-adjoining")
LONGEST_FRAGMENT = 1_000_000
NO_PAGE = "this copy of Stringsum was built without the page, which only the wheels of `make wheel` have"


class View:
    """The live view, as a frame that holds the whole page and needs no network.

    `fragment` is the end of a link that opens the same view on any Stringsum site.
    """

    def __init__(self, fragment: str, still: Drawn) -> None:
        self.fragment, self._still = fragment, still

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the view as one HTML file."""
        frame = self._repr_html_()
        if frame is None:
            raise FileNotFoundError(NO_PAGE)
        Path(path).write_text(
            f"<!doctype html><meta charset=utf-8><title>Stringsum</title>{frame}", encoding="utf-8"
        )

    def _repr_html_(self) -> str | None:
        if not PAGE.exists():
            return None
        page = html.escape(PAGE.read_text(encoding="utf-8").replace("{fragment}", self.fragment))
        # The page keeps a frame of the class `live` as tall as its content.
        style = "width: 100%; height: 520px; border: 1px solid #8884; border-radius: 6px"
        return f'<div><iframe class="live" title="Stringsum" style="{style}" srcdoc="{page}"></iframe></div>'

    def _repr_svg_(self) -> str | None:
        return None if PAGE.exists() else self._still._repr_svg_()

    def __repr__(self) -> str:
        return "<View of Stringsum, which a trusted notebook shows live>"


def _typed(string: str | list[str]) -> str:
    if isinstance(string, str):
        return string
    return " ".join(f'"{word}"' if any(map(str.isspace, word)) else word for word in string)


def _fragment(fields: list[tuple[str, str]]) -> str:
    """The compressed link that docs/links.md describes."""
    text = "&".join(f"{name}={value.replace('%', '%25').replace('&', '%26')}" for name, value in fields)
    packed = base64.urlsafe_b64encode(zlib.compress(text.encode())).decode().rstrip("=")
    if len(packed) > LONGEST_FRAGMENT:
        raise LimitError(
            "the live view holds 1 MB of compressed text; `save` the model and open it in the page"
        )
    return f"#v=1&z={packed}"


def view_of(
    model: Model,
    string: str | list[str],
    view: str | None,
    panels: Sequence[str],
    automaton: Model | None,
    edit: bool,
    more: Mapping[str, str | int | Sequence[str]],
) -> View:
    if view is None:
        usual = {"cfg": "chart", "pda": "chart", "fsa": "automaton"}.get(model.kind, "tree-adjoining")
        view = usual if automaton is None else "intersect"
    if view not in VIEWS:
        raise InputError(f"`{view}` is not a view; choose one of {', '.join(VIEWS)}")
    if model.kind == "fsa" and view != "automaton":
        model = model.convert("cfg")
    fields = [("view", view), ("automaton" if view == "automaton" else "model", model._source or str(model))]
    if automaton is not None:
        core_of(automaton)
        fields.append(("with" if view == "automaton" else "automaton", automaton._source or str(automaton)))
    fields += [("string", _typed(string)), ("edit", "yes" if edit else "no")]
    fields.append(("embed", panels if isinstance(panels, str) else ",".join(panels)))
    for name, value in more.items():
        if isinstance(value, bool):
            value = "yes" if value else "no"
        values = [value] if isinstance(value, str | int) else value
        fields += [(name.replace("_", "-"), str(each)) for each in values]
    still: Drawn = model
    if not PAGE.exists():
        warn(f"{NO_PAGE}, so a still figure is shown")
        if string and model.kind == "cfg":
            still = model.chart(string, automaton=automaton)
    return View(_fragment(fields), still)
