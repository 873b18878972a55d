"""Treebanks: a grammar for unseen text from their trees, and the score of parses against them."""

from __future__ import annotations

import copy
import json
import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, overload

from . import _core
from ._answers import Limits
from ._errors import InputError, diagnostics, quoting, warn
from ._inputs import Source, at_least, text_of, whole
from ._model import Model
from ._trees import WORD, Tree, tree_of


@dataclass(frozen=True)
class Score:
    """Labelled precision, recall and F1, each from 0 to 1. Punctuation counts, and the root and the tags do
    not.

    Of the `sentences`, some are `exact` and some `failed`. Those whose words differ are `skipped`.
    """

    precision: float
    recall: float
    f1: float
    sentences: int
    exact: int
    failed: int
    skipped: int


def _brackets(tree: Tree | None) -> str:
    """A tree as a treebank's file has it."""
    if tree is None:
        return "(())"
    parts: list[str] = []
    # For each open node, how many of its children are still to start.
    missing: list[int] = []
    for label, children in tree._nodes:
        spelled = re.sub(r"\s", "_", label.replace("(", "-LRB-").replace(")", "-RRB-"))
        parts.append(f" {spelled}" if children == WORD else f" ({spelled}")
        if missing:
            missing[-1] -= 1
        if children != WORD:
            missing.append(children)
        while missing and missing[-1] == 0:
            parts.append(")")
            missing.pop()
    return "".join(parts).lstrip()


def _tree(given: Any) -> Tree | None:
    if type(given) is list:
        given = given[0] if given else None
    return given if given is None or isinstance(given, Tree) else Tree.from_nltk(given)


class Treebank(Sequence[Tree | None]):
    """A list of trees, ours or NLTK's. None stands for a failed parse. Function tags, indices and traces are
    left out.

    It also takes what `Model.parses` gives, and keeps the best tree of each string.

    >>> trees = Treebank.read("(S (N owls) (V hunt)) (S (N mice) (V hunt))")
    >>> print(trees.train().parse("foxes hunt", plain=True)[0])
    (S (N foxes) (V hunt))
    """

    def __init__(self, trees: Iterable[Any] = (), *, limits: Limits | None = None) -> None:
        if isinstance(trees, str | bytes | os.PathLike) or hasattr(trees, "label"):
            raise TypeError("a list of trees is needed; see Treebank.read and Treebank.load")
        self._limits = limits
        self._trees = self._read("".join(f"{_brackets(_tree(tree))}\n" for tree in trees), None)

    def _read(self, text: str, name: str | None) -> tuple[Tree | None, ...]:
        with quoting(text, name):
            found = _core.Treebank(text, whole(self._limits)).trees()
        return tuple(None if nodes is None else tree_of(nodes) for nodes in found)

    @staticmethod
    def read(source: Source, *, limits: Limits | None = None) -> Treebank:
        """Reads the brackets of the Penn Treebank from a text, a file's bytes or a `Path`."""
        treebank = Treebank(limits=limits)
        treebank._trees = treebank._read(*text_of(source))
        return treebank

    @staticmethod
    def load(path: str | os.PathLike[str], *, limits: Limits | None = None) -> Treebank:
        """Reads a file."""
        return Treebank.read(Path(path), limits=limits)

    def sentences(self) -> list[list[str]]:
        """The words of each tree."""
        return [[] if tree is None else tree.leaves() for tree in self._trees]

    def train(self, *, rare: int = 1, parents: int = 1, siblings: int = 1, marks: bool = True) -> Model:
        """A grammar that parses new sentences.

        Words that occur at most `rare` times are pooled into classes. Each label is annotated with `parents`
        ancestors, and with `marks` by its children. Each child depends on the `siblings` before it.
        """
        at_least(0, rare=rare, parents=parents, siblings=siblings)
        return Model(self._compiled().grammar(rare, parents, siblings, marks))

    def score(self, parses: Iterable[Any]) -> Score:
        """Scores some parses against these gold trees, pair by pair."""
        other = Treebank(parses, limits=self._limits)
        if other._is_annotated() and not self._is_annotated():
            raise InputError("these parses have a trained grammar's own labels; parse with `plain=True`")
        found = json.loads(self._compiled().score(other._compiled()))
        skipped = diagnostics(found.pop("skipped"))
        if skipped:
            warn(f"{len(skipped)} of {len(self)} sentences are skipped; the first, by its line: {skipped[0]}")
        return Score(**found, skipped=len(skipped))

    def _is_annotated(self) -> bool:
        labels = (
            label for tree in self._trees if tree for label, children in tree._nodes if children != WORD
        )
        return any(label.startswith("@") or "^" in label[1:] for label in labels)

    def _compiled(self) -> _core.Treebank:
        return _core.Treebank(str(self), whole(self._limits))

    @overload
    def __getitem__(self, index: int) -> Tree | None: ...
    @overload
    def __getitem__(self, index: slice) -> Treebank: ...
    def __getitem__(self, index: int | slice) -> Tree | Treebank | None:
        if not isinstance(index, slice):
            return self._trees[index]
        part = copy.copy(self)
        part._trees = self._trees[index]
        return part

    def __len__(self) -> int:
        return len(self._trees)

    def __str__(self) -> str:
        return "".join(f"{_brackets(tree)}\n" for tree in self._trees)

    def __repr__(self) -> str:
        return f"<Treebank of {len(self):,} trees>"
