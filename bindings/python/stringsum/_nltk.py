"""Grammars to and from NLTK's. NLTK is only imported when one is made."""

from typing import Any

from . import _core
from ._errors import InputError, warn


def from_nltk(grammar: Any) -> _core.Model:
    if not hasattr(grammar, "productions") or not hasattr(grammar, "start"):
        raise TypeError(f"an nltk.CFG or nltk.PCFG is needed, not {type(grammar).__name__}")

    def named(symbol: Any) -> tuple[str, bool]:
        if hasattr(symbol, "unify"):
            raise InputError("a feature grammar is not context-free as it stands, so it cannot be read")
        return (str(symbol.symbol()), False) if hasattr(symbol, "symbol") else (str(symbol), True)

    rules = [
        (
            named(own.lhs())[0],
            [named(each) for each in own.rhs()],
            str(own.prob()) if hasattr(own, "prob") else None,
        )
        for own in grammar.productions()
    ]
    return _core.build_grammar(named(grammar.start())[0], rules, None)


def to_nltk(model: _core.Model) -> Any:
    from nltk.grammar import CFG, PCFG, Nonterminal, ProbabilisticProduction, Production

    start, rules, has_classes = _core.grammar_rules(model.probabilities())
    if not rules:
        raise InputError("NLTK has no grammar without rules")
    if has_classes:
        warn("NLTK has no classes of unknown words, so it takes the word of each class as an ordinary one")
    sides = [
        (Nonterminal(head), [name if is_word else Nonterminal(name) for name, is_word in body])
        for head, body, _ in rules
    ]
    if all(weight is None for *_, weight in rules):
        return CFG(Nonterminal(start), [Production(*own) for own in sides])
    weights = [1.0 if weight is None else weight for *_, weight in rules]
    weighted = [
        ProbabilisticProduction(*own, prob=weight) for own, weight in zip(sides, weights, strict=True)
    ]
    try:
        return PCFG(Nonterminal(start), weighted)
    except ValueError:
        # A PCFG must be proper. A CFG keeps the weights of its productions without looking at them.
        return CFG(Nonterminal(start), weighted)
