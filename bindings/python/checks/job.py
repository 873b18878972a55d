"""The main job, for an installed package. It prints 1/16. With --live, the package must hold the page."""

import pickle
import sys
from importlib.resources import files

from stringsum import Model

grammar = Model.read("S -> S S [1/2] | a [1/2]")
turned = pickle.loads(pickle.dumps(grammar.transform("glct")))
assert "</svg>" in grammar.parse("a a a", k=2)[1].draw().export()
assert [row.word for row in turned.surprisal("a a")] == ["a", "a", None]
assert grammar.train(["a", "a a", "a a a"], 1).weights.round(3).tolist() == [0.333, 0.667]
assert all((files("stringsum") / name).is_file() for name in ["py.typed", "_core.pyi"])
if "--live" in sys.argv:
    assert "<iframe" in (grammar.show("a a")._repr_html_() or "")
print(turned.stringsum("a a a", semiring="rational"))
