"""Checks the LALR(1) and LR(1) tables against Bison's, on random grammars with and without precedence.

Usage: bison.py STRINGSUM [YACC_FILE...]

Given files, it checks their LALR(1) tables instead.
"""

import json
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

BINARY = Path(sys.argv[1]).resolve()
CASES = 400
METHODS = {"lalr1": "lalr", "lr1": "canonical-lr"}
WORDS = ["'a'", "'b'", "'c'", "'d'"]


class Counts(NamedTuple):
    """Bison counts a cell with a shift once, and once more for each reduction after the first."""

    states: int
    shift_reduce: int
    reduce_reduce: int


def output(command: list[str | Path]) -> str:
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"{command} failed:\n{done.stderr}")
    return done.stdout


def grammar(dice: random.Random, has_precedence: bool) -> str:
    """Every rule is useful, since Bison drops the others before it builds its tables."""
    heads = ["s", "t", "u", "v"][: dice.randint(1, 4)]
    lines = ["%token HIGH"]
    if has_precedence:
        ranked = dice.sample([*WORDS, "HIGH"], dice.randint(2, 5))
        while ranked:
            count, kind = dice.randint(1, 2), dice.choice(["left", "left", "right", "nonassoc", "precedence"])
            lines.append(f"%{kind} {' '.join(ranked[:count])}")
            ranked = ranked[count:]
    lines.append("%%")
    for at, head in enumerate(heads):
        # This body derives a string, and leads on to the next head.
        bodies = [dice.choices(WORDS, k=dice.randint(0, 2)) + heads[at + 1 : at + 2]]
        bodies += [dice.choices(WORDS + heads * 2, k=dice.randint(0, 4)) for _ in range(dice.randint(1, 3))]
        dice.shuffle(bodies)
        for body in bodies:
            named = (
                f" %prec {dice.choice([*WORDS, 'HIGH'])}" if has_precedence and dice.random() < 0.3 else ""
            )
            lines.append(f"{head} : {' '.join(body) or '%empty'}{named} ;")
    return "\n".join([*lines, ""])


def ours(file: Path, method: str) -> tuple[Counts, int]:
    """The counts as Bison has them, with its state after `$end`, and the number of resolved cells."""
    table = json.loads(output([BINARY, "table", file, "--from", "yacc", "--method", method, "--json"]))
    cells = [[action.startswith("reduce") for action in cell["actions"]] for cell in table["conflict_cells"]]
    shifts, reductions = sum(not cell[0] for cell in cells), sum(sum(cell) - 1 for cell in cells)
    return Counts(table["states"] + 1, shifts, reductions), table["resolved"]


def theirs(file: Path, method: str, folder: Path) -> Counts:
    options = [f"-Flr.type={METHODS[method]}", "-Flr.keep-unreachable-state=true", "--report=state", "-Wnone"]
    output(["bison", *options, "-o", folder / "parser.c", file])
    report = (folder / "parser.output").read_text()
    shifts, reductions = (
        sum(map(int, re.findall(rf"(\d+) {kind}/reduce", report))) for kind in ["shift", "reduce"]
    )
    return Counts(len(re.findall(r"^State \d+$", report, re.MULTILINE)), shifts, reductions)


def check(file: Path, method: str, folder: Path) -> tuple[Counts, int]:
    (own, resolved), other = ours(file, method), theirs(file, method, folder)
    if own != other:
        sys.exit(f"{method} has {own}, and Bison has {other}, for {file}:\n{file.read_text()[:2000]}")
    return own, resolved


def check_random(folder: Path) -> None:
    results = []
    for case in range(CASES):
        (folder / "random.y").write_text(grammar(random.Random(case), has_precedence=case % 2 == 1))
        results += [check(folder / "random.y", method, folder) for method in METHODS]
    conflicts = sum(counts.shift_reduce + counts.reduce_reduce for counts, _ in results)
    resolved = sum(resolved for _, resolved in results)
    print(
        f"Bison: the same states and {conflicts} conflicts in {len(results)} tables, with {resolved} resolved"
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[2:]:
            print(name, *check(Path(name), "lalr1", Path(scratch)))
        if not sys.argv[2:]:
            check_random(Path(scratch))
