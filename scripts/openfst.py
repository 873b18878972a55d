"""Checks the constructions on finite automata against OpenFst, on random automata.

Usage: openfst.py STRINGSUM
"""

import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path

BINARY = Path(sys.argv[1]).resolve()
CASES = 60
PREPARE = "fstrmepsilon | fstconnect | fstdeterminize --delta=1e-6 | fstminimize"
# Each step, with the OpenFst commands that do the same to first.bin and second.bin.
STEPS = {
    "remove-epsilon": "cat first.bin",
    "determinize": "cat first.bin",
    "minimize": "cat first.bin",
    "push": "cat first.bin",
    "reverse": "fstreverse first.bin",
    "union --with second.fsa": "fstunion first.bin second.bin",
    "concatenate --with second.fsa": "fstconcat first.bin second.bin",
    "product --with second.fsa": "fstarcsort second.bin | fstintersect first.bin -",
}


def shell(command: str, folder: Path) -> str:
    done = subprocess.run(
        ["bash", "-o", "pipefail", "-c", command], cwd=folder, capture_output=True, text=True, check=False
    )
    if done.returncode != 0:
        sys.exit(f"{command} failed on\n{(folder / 'first.fsa').read_text()}{done.stderr}")
    return done.stdout


def automaton(dice: random.Random, has_costs: bool) -> str:
    """Whole costs keep OpenFst's floats exact. With costs there is no cycle, so determinizing ends."""
    lines = [
        "%fsa",
        f"%semiring {'tropical' if has_costs else 'boolean'}",
        "%initial 0",
        "%final 7",
        "%final 5",
    ]
    for _ in range(dice.randint(8, 22)):
        ends = sorted(dice.sample(range(8), 2)) if has_costs else dice.choices(range(8), k=2)
        cost = f" [{dice.randint(0, 4)}]" if has_costs else ""
        lines.append(f"{ends[0]} -{dice.choice('aabbε')}-> {ends[1]}{cost}")
    return "\n".join([*lines, "0 -a-> 7", ""])


def compiled(name: str) -> str:
    att = f"{BINARY} convert {name}.fsa --to att 2>/dev/null"
    return f"{att} | fstcompile --isymbols=words --osymbols=words > {name}.bin"


def check(number: int, folder: Path) -> None:
    dice, has_costs = random.Random(number), number % 2 == 1
    (folder / "words").write_text("<eps> 0\na 1\nb 2\n")
    for name in ["first", "second"]:
        (folder / f"{name}.fsa").write_text(automaton(dice, has_costs))
        shell(compiled(name), folder)
    for step, theirs in (STEPS if has_costs else STEPS | {"star": "fstclosure first.bin"}).items():
        shell(f"{BINARY} transform first.fsa {step} > ours.fsa && {compiled('ours')}", folder)
        shell(f"{theirs} | {PREPARE} > a.bin && cat ours.bin | {PREPARE} > b.bin", folder)
        shell("fstequivalent a.bin b.bin", folder)
    ours = json.loads(shell(f"{BINARY} transform first.fsa minimize | {BINARY} info - --json", folder))[
        "states"
    ]
    states = int(shell(f"cat first.bin | {PREPARE} | fstinfo | grep '# of states'", folder).split()[-1])
    # OpenFst has no initial weight, and may need a state in its place.
    if states - ours not in ((0, 1) if has_costs else (0,)):
        sys.exit(f"{ours} states, and OpenFst has {states}, for\n{(folder / 'first.fsa').read_text()}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for case in range(CASES):
            check(case, Path(scratch))
    print(f"OpenFst: the same weights and minimal sizes in {CASES} pairs of automata")
