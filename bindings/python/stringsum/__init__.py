"""Weighted grammars and automata: context-free, finite-state, pushdown and tree-adjoining.

>>> from stringsum import Model
>>> grammar = Model.read("S -> S S [1/2] | a [1/2]")
>>> grammar.stringsum("a a", semiring="rational")
Fraction(1, 8)
>>> print(grammar.parse("a a")[0])
(S (S a) (S a))

A `Model` answers every question. A `Treebank` makes one from parsed sentences.
"""

from ._answers import (
    BestStrings,
    Comparison,
    Constituent,
    Difference,
    Expectations,
    Exported,
    Limits,
    Marks,
    NextWords,
    Number,
    Parameter,
    RuleCount,
    Surprisal,
    Table,
    WeightedString,
)
from ._core import VERSION as __version__
from ._errors import Diagnostic, InputError, LimitError, NoAnswerError, StringsumError, StringsumWarning
from ._figures import Figure
from ._model import LeftCorner, Model
from ._questions import Chart, Predictor
from ._semiring import InsideOutside, Item, Semiring
from ._training import Counts, Round
from ._treebank import Score, Treebank
from ._trees import Parse, Tree
from ._view import View

__all__ = [
    "BestStrings",
    "Chart",
    "Comparison",
    "Constituent",
    "Counts",
    "Diagnostic",
    "Difference",
    "Expectations",
    "Exported",
    "Figure",
    "InputError",
    "InsideOutside",
    "Item",
    "LeftCorner",
    "LimitError",
    "Limits",
    "Marks",
    "Model",
    "NextWords",
    "NoAnswerError",
    "Number",
    "Parameter",
    "Parse",
    "Predictor",
    "Round",
    "RuleCount",
    "Score",
    "Semiring",
    "StringsumError",
    "StringsumWarning",
    "Surprisal",
    "Table",
    "Tree",
    "Treebank",
    "View",
    "WeightedString",
    "__version__",
]

# Pickles and tracebacks name a class by its module, and only this one is stable.
for _name in __all__:
    if isinstance(_own := globals()[_name], type):
        _own.__module__ = __name__
Model._unpickle.__module__ = __name__
