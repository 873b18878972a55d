"""Trees, and the derivations of a model as trees."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from typing import Any

from . import _core
from ._answers import Number
from ._figures import Drawn, Figure

Nodes = tuple[tuple[str, int], ...]
"""A tree in preorder, with each node's label and number of children. No method needs to recurse."""

WORD = -1
"""What a word has in place of a number of children."""

MOST_DRAWN_NODES = 5000


class Tree(Drawn):
    """A label with children, each a tree or a word. A node that derives nothing has no children.

    >>> tree = Tree("S", [Tree("NP", ["owls"]), "hunt"])
    >>> print(tree, tree[0].label, tree.leaves())
    (S (NP owls) hunt) NP ['owls', 'hunt']
    """

    _nodes: Nodes

    def __init__(self, label: str, children: Iterable[Tree | str] = ()) -> None:
        if isinstance(children, str):
            raise TypeError("a tree's children are a list, not one str")
        parts = [child._nodes if isinstance(child, Tree) else ((_text(child), WORD),) for child in children]
        self._nodes = ((_text(label), len(parts)), *(node for part in parts for node in part))

    @property
    def label(self) -> str:
        return self._nodes[0][0]

    @property
    def children(self) -> tuple[Tree | str, ...]:
        found: list[Tree | str] = []
        start = 1
        while start < len(self._nodes):
            (label, children), end = self._nodes[start], self._end(start)
            found.append(label if children == WORD else tree_of(self._nodes[start:end]))
            start = end
        return tuple(found)

    def _end(self, node: int) -> int:
        """The index of the first node after a subtree."""
        missing = 1
        while missing:
            missing += max(self._nodes[node][1], 0) - 1
            node += 1
        return node

    def leaves(self) -> list[str]:
        """The words, from left to right."""
        return [label for label, children in self._nodes if children == WORD]

    def subtrees(self) -> Iterator[Tree]:
        """This tree and each tree in it, in preorder."""
        for node, (_, children) in enumerate(self._nodes):
            if children != WORD:
                yield tree_of(self._nodes[node : self._end(node)])

    def draw(self) -> Figure:
        """The tree as a figure, which can be saved as SVG or LaTeX."""
        return Figure(_core.draw_tree(self._nodes))

    def _is_legible(self) -> bool:
        return len(self._nodes) <= MOST_DRAWN_NODES

    @staticmethod
    def from_nltk(tree: Any) -> Tree:
        """The same tree as an `nltk.Tree`. Labels and leaves become their texts, and a tagged word
        `the/DT`."""
        if not hasattr(tree, "label") or not isinstance(tree, list):
            raise TypeError(f"an nltk.Tree is needed, not {type(tree).__name__}")
        nodes, pending = [], [tree]
        while pending:
            node = pending.pop()
            if hasattr(node, "label"):
                nodes.append((str(node.label()), len(node)))
                pending.extend(reversed(list(node)))
            else:
                nodes.append(("/".join(map(str, node)) if isinstance(node, tuple) else str(node), WORD))
        return tree_of(nodes)

    def to_nltk(self) -> Any:
        """The same tree as an `nltk.Tree`."""
        import nltk

        done: list[Any] = []
        for label, children in reversed(self._nodes):
            done.append(
                label if children == WORD else nltk.Tree(label, [done.pop() for _ in range(children)])
            )
        return done[0]

    def __getitem__(self, index: int) -> Tree | str:
        return self.children[index]

    def __iter__(self) -> Iterator[Tree | str]:
        return iter(self.children)

    def __len__(self) -> int:
        return self._nodes[0][1]

    def __bool__(self) -> bool:
        return True

    def __eq__(self, other: object) -> bool:
        return self._nodes == other._nodes if isinstance(other, Tree) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._nodes)

    def __str__(self) -> str:
        return _core.tree_text(self._nodes)

    def __repr__(self) -> str:
        return f"<Tree {self}>"


def _text(label: object) -> str:
    if not isinstance(label, str):
        raise TypeError(f"a label or a word is a str, not {type(label).__name__}")
    return label


def tree_of(nodes: Iterable[tuple[str, int]]) -> Tree:
    tree = Tree.__new__(Tree)
    tree._nodes = tuple(nodes)
    return tree


class Parse(Tree):
    """A derivation, as its tree. It equals any tree of the same shape and labels.

    An automaton's derivation prints and draws itself as a path or a run. As a tree it is a chain, in which
    each state has the word that is read from it and then the next state. The fields that do not apply are
    None.
    """

    weight: Number
    """It is None for a sample."""
    string: str
    rules: list[int] | None
    """A grammar's rules in leftmost order, each as its index in the model's `parameters`."""
    path: str | None
    run: str | None
    derivation_tree: str | None
    """A TAG's elementary trees, each with the Gorn address where it is attached."""
    spines: list[tuple[list[str], str]] | None
    """A two-level model's spines, each as its control word and the controller's tree or run for that."""

    def __init__(self, found: _core.Parse, weight: Number) -> None:
        details = json.loads(found.details())
        self._nodes, self.weight = tuple(found.nodes()), weight
        self._found: _core.Parse | None = found
        self._text: str | None = details.get("text")
        self.string = details.get("string", " ".join(self.leaves()))
        self.rules, self.path, self.run = details["rules"], details.get("path"), details.get("run")
        self.derivation_tree = details.get("derivation_tree")
        self.spines = [(labels, control) for labels, control in details.get("spines", [])] or None

    def draw(self) -> Figure:
        """The derivation as a figure, which can be saved as SVG or LaTeX."""
        return super().draw() if self._found is None else Figure(self._found.draw())

    def __getstate__(self) -> dict[str, Any]:
        # The compiled derivation holds its whole model, so it is left out.
        return {**self.__dict__, "_found": None}

    def __str__(self) -> str:
        return self._text or super().__str__()

    def __repr__(self) -> str:
        return f"<Parse {self}>" if self.weight is None else f"<Parse {self} [{self.weight}]>"
