"""The model: reading it, writing it, and making one from another."""

from __future__ import annotations

import json
import os
import textwrap
from collections.abc import Iterable, Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any, Literal

from . import _core, _nltk
from ._answers import Comparison, Difference, Exported, Limits, Marks, Name, Table
from ._base import core_of
from ._errors import InputError, diagnostics, quoting, tell, warn
from ._figures import Drawn, Figure
from ._inputs import Source, Words, at_least, text_of, whole, words
from ._questions import Questions
from ._training import Training
from ._trees import Parse
from ._view import View, view_of

Weight = float | Fraction | str | None

PICKLE_VERSION = 1
MOST_DRAWN_PARAMETERS = 400
KINDS = {
    "cfg": "grammar",
    "fsa": "finite automaton",
    "pda": "pushdown automaton",
    "two-level": "two-level model",
}


class Model(Questions, Training, Drawn):
    """A weighted grammar or automaton of any kind. It never changes, and threads can share it.

    A question takes its string as a text, which is split into the model's words, or as a list of words. Its
    `semiring` is `real`, `rational`, `log`, `viterbi`, `tropical`, `boolean` or `counting`. With an
    `automaton` it is about the intersection with that.

    A *batch* takes many strings and uses all cores, or as many `threads` as you say. No question holds the
    GIL, and Ctrl-C stops the wait for one.
    """

    _source: str | None = None
    """The user's own text, with its comments, if that is in our format."""

    @staticmethod
    def read(
        source: Source,
        format: str | None = None,
        *,
        reading: Literal["acceptor", "transducer", "final-state", "empty-stack"] | None = None,
        symbols: Source | None = None,
        output_symbols: Source | None = None,
        limits: Limits | None = None,
    ) -> Model:
        """Reads a text, a file's bytes or a `Path`, in our format or another tool's.

        The `format`, such as `"nltk"` or `"att"`, is told from the content unless it is given. `reading`
        says what an AT&T file's fourth column is, or how a JFLAP automaton accepts. `symbols` is an AT&T
        symbol table.
        """
        text, name = text_of(source)
        tables = [None if table is None else text_of(table)[0] for table in (symbols, output_symbols)]
        with quoting(text, name):
            core, is_own = _core.Model.read(text, [format, name, reading, *tables], whole(limits))
        model = Model(core)
        model._source = textwrap.dedent(text).strip("\n") if is_own else None
        tell(model.notes)
        return model

    @staticmethod
    def load(
        path: str | os.PathLike[str], format: str | None = None, *, limits: Limits | None = None
    ) -> Model:
        """Reads a file. For more options, give its `Path` to `read`."""
        return Model.read(Path(path), format, limits=limits)

    @staticmethod
    def from_rules(
        rules: Iterable[tuple[str, Sequence[str]] | tuple[str, Sequence[str], Weight]],
        start: str | None = None,
        semiring: Name = None,
    ) -> Model:
        """A grammar from `(head, body)` or `(head, body, weight)`. A symbol that is no rule's head is a
        word. The start symbol is the first head unless it is given.

        >>> print(Model.from_rules([("S", ["a", "S"], 0.25), ("S", [], 0.75)]).stringsum("a"))
        0.1875
        """
        listed = [(rule[0], rule[1], rule[2] if len(rule) > 2 else None) for rule in rules]
        if any(isinstance(body, str) for _, body, _ in listed):
            raise TypeError("a rule's body is a list of symbols, not one str")
        if not listed and start is None:
            raise InputError("a grammar needs a rule or a start symbol")
        heads = {head for head, _, _ in listed} | {start}
        named = [
            (head, [(each, each not in heads) for each in body], None if weight is None else str(weight))
            for head, body, weight in listed
        ]
        return Model(_core.build_grammar(listed[0][0] if start is None else start, named, semiring))

    @staticmethod
    def from_nltk(grammar: Any) -> Model:
        """The same grammar as an `nltk.CFG` or `nltk.PCFG`."""
        return Model(_nltk.from_nltk(grammar))

    @staticmethod
    def regex(expression: str) -> Model:
        """An automaton to intersect with, from a regular expression over words such as `the .* dog`."""
        return Model(_core.Model.regex(expression, False))

    @staticmethod
    def thompson(expression: str) -> Model:
        """The automaton that Thompson's construction makes of a textbook's expression, such as `(0+1)*01`."""
        return Model(_core.Model.regex(expression, True))

    def with_limits(self, limits: Limits) -> Model:
        """The same model with these limits, and its own for those that are None. Models that are made from
        it have them too."""
        merged = [
            old if new is None else new for old, new in zip(self._core.limits(), whole(limits), strict=True)
        ]
        model = Model(self._core.with_limits(merged))
        model._source = self._source
        return model

    def transform(self, *steps: str, semiring: Name = None, alphabet: Iterable[str] = ()) -> Model:
        """The model after each step in turn, such as `glct`, `cnf` or `minimize`. `alphabet` has more words
        for `complement` and `complete`."""
        core, more = self._core, list(alphabet)
        for step in steps:
            if not isinstance(step, str):
                raise TypeError('give each step as an argument of its own, as in transform("glct", "cnf")')
            core = core.transform(step, more, semiring)
        return Model(core)

    def left_corner(
        self,
        step: Literal["glct", "slct", "lct", "speculate", "right-corner"] = "glct",
        *,
        rules: Sequence[int] | None = None,
        corners: Sequence[str] | None = None,
        raw: bool = False,
    ) -> LeftCorner:
        """A left-corner transformation with its maps between derivations. `rules` are indices in
        `parameters`. With `raw`, useless rules are kept."""
        return LeftCorner(self._core.left_corner(step, rules, corners, raw))

    def derivative(self, prefix: Words) -> Model:
        """The grammar of what is left of each string that starts with these words."""
        return Model(self._core.derivative(self._words(prefix)))

    def with_short_names(self) -> Model:
        """The grammar with the names X1, X2 and so on for the nonterminals that transforms made."""
        return Model(self._core.with_short_names())

    def intersect(self, automaton: Model, semiring: Name = None, *, original: bool = False) -> Model:
        """The intersection with a finite automaton or transducer, which may have ε-arcs, written out as a
        model. To ask a question about it, that question's `automaton` is quicker. The `original`
        construction, of 1961, loses every path that has an ε-arc."""
        if original:
            return Model(self._core.original_intersection(core_of(automaton), semiring))
        return Model(self._engine(semiring, automaton).to_model())

    def combine(
        self, step: Literal["union", "concatenate", "product"], other: Model, semiring: Name = None
    ) -> Model:
        """This finite automaton combined with another."""
        return Model(self._core.combine(step, core_of(other), semiring))

    def convert(
        self,
        to: Literal["cfg", "cfg-cfg", "pda-cfg", "cfg-pda", "pda-pda", "tag", "lig", "epda"],
        semiring: Name = None,
    ) -> Model:
        """The model in another formalism, with one derivation of the same weight for each of its own."""
        return Model(self._core.convert(to, semiring))

    def costs_to_probabilities(self) -> Model:
        """A `%semiring tropical` model with each cost c turned into the weight e^-c. Any other is
        unchanged."""
        return Model(self._core.probabilities())

    def info(self) -> dict[str, Any]:
        """The model's sizes and properties, with the keys of `stringsum info --json`."""
        found: dict[str, Any] = json.loads(_core.info(self._core))
        return found

    def table(
        self,
        method: Literal["ll1", "lr0", "slr1", "lalr1", "lr1"],
        string: Words | None = None,
        *,
        choices: Sequence[int] = (),
        brief: bool = False,
    ) -> Table:
        """The grammar's parse table, with the parser's trace of a string. `choices` are the actions to take
        at its conflicts, from 0. `brief` leaves out the sets, the states and the cells."""
        source, text = _core.table(
            self._core, method, None if string is None else self._words(string), choices, brief
        )
        data = json.loads(source)
        return Table(data["member"], data["conflicts"], data.get("states"), data, text)

    def compare(self, other: Model, length: int | None = None, semiring: Name = None) -> Comparison:
        """Looks for a shortest string that the two models weigh differently, among those of up to `length`
        words. The default is 8, or for two finite automata every length, where that is decidable."""
        at_least(0, length=length)
        source, difference = _core.compare(self._core, core_of(other), length, semiring)
        facts = json.loads(source)
        tell(diagnostics(facts["notes"]))
        if facts["stopped"]:
            warn(f"the search ended at length {facts['agree_below']}: {facts['stopped']}")
        return Comparison(difference and Difference(*difference), facts["agree_below"], facts["stopped"])

    def mark(self, exercise: Source) -> Marks:
        """Marks this model as the answer to an exercise, given as the text or the `Path` of its file."""
        source, difference = _core.mark(self._core, text_of(exercise)[0])
        facts = json.loads(source)
        found = difference and Difference(*difference)
        return Marks(found, facts["agree_below"], facts["stopped"], facts["passes"], dict(facts["broken"]))

    @property
    def formats(self) -> list[str]:
        """The formats that it can be exported in."""
        return self._core.formats()

    def export(self, format: str, semiring: Name = None) -> Exported:
        """The model in one of its `formats`, with a warning of anything that is lost."""
        found = json.loads(_core.export(self._core, format, semiring))
        tell(diagnostics(found["warnings"]))
        return Exported(found["text"], found["symbols"])

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the model in our text format, or as JSON if the name ends in `.json`. For other tools see
        `export`."""
        is_json = Path(path).suffix.lower() == ".json"
        Path(path).write_text(self.export("json").text if is_json else str(self), encoding="utf-8")

    def to_nltk(self) -> Any:
        """The model's grammar as an `nltk.PCFG`, or without weights as an `nltk.CFG`. Weights that are not
        proper give a `CFG` of `ProbabilisticProduction`s."""
        return _nltk.to_nltk(self._core)

    def to_regex(self) -> str:
        """A regular expression for this finite automaton's strings, without their weights."""
        return self._core.to_regex()

    def draw(self) -> Figure:
        """An automaton as a diagram, and any other model as a small tree for each rule."""
        return Figure(self._core.draw())

    def _is_legible(self) -> bool:
        return self._size <= MOST_DRAWN_PARAMETERS

    def show(
        self,
        string: Words = "",
        view: str | None = None,
        *,
        panels: Sequence[str] = (),
        automaton: Model | None = None,
        edit: bool = True,
        **fields: str | int | Sequence[str],
    ) -> View:
        """The page's live view of the model, for a notebook's cell to end with or to pass to `display`.

        `view` is `chart`, `left-corner`, `tables`, `automaton`, `intersect` or `tree-adjoining`, and by
        default suits the model. `panels` are those to show in place of its main figure. Any other field of
        a link may follow, such as `semiring="counting"`. Changes in the view do not come back to Python.
        """
        return view_of(self, words(string), view, panels, automaton, edit, fields)

    def __str__(self) -> str:
        return self._core.text()

    def __repr__(self) -> str:
        return f"<Model: {KINDS.get(self.kind, self.kind.upper())} with {self._size:,} parameters>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Model._unpickle, (PICKLE_VERSION, str(self), tuple(self.limits))

    @staticmethod
    def _unpickle(version: int, text: str, limits: tuple[int, ...]) -> Model:
        if version > PICKLE_VERSION:
            raise InputError("this model was pickled by a later release of Stringsum")
        core, _ = _core.Model.read(text, ["stringsum", None, None, None, None], whole(Limits(memory=2**63)))
        return Model(core.with_limits(limits))


class LeftCorner:
    """A left-corner transformation. Its `grammar` has one derivation of the same weight for each of the
    model's."""

    def __init__(self, core: _core.LeftCorner) -> None:
        self._core, self.grammar = core, Model(core.grammar())

    def apply(self, parse: Parse) -> Parse:
        """φ: the derivation in `grammar` that stands for one of the model's."""
        return self._map(parse, False, "the model that was transformed")

    def invert(self, parse: Parse) -> Parse:
        """φ⁻¹: the model's derivation that one in `grammar` stands for."""
        return self._map(parse, True, "the transformed grammar")

    def _map(self, parse: Parse, is_inverse: bool, owner: str) -> Parse:
        found = parse._found if isinstance(parse, Parse) else None
        image = found and self._core.map(found, is_inverse)
        if image is None:
            raise InputError(f"this is not a derivation that came from {owner}")
        return Parse(image, parse.weight)
