"""Trains a model on a Dask cluster: each worker counts a share of the corpus, and the counts are added up
here.

    python cluster.py MODEL CORPUS [--scheduler ADDRESS] [--rounds N] > TRAINED

Without a scheduler it starts a cluster on this machine. Each worker needs the package `stringsum`.
"""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from stringsum import Counts, Model

SHARES_FOR_EACH_WORKER = 4


def count(strings: Sequence[str], model: Model) -> Counts:
    # Dask already gives each core a task.
    return model.counts(strings, threads=1)


def train(client: Any, model: Model, corpus: Sequence[str], rounds: int) -> Model:
    size = -(-len(corpus) // (SHARES_FOR_EACH_WORKER * max(1, sum(client.nthreads().values()))))
    shares = client.scatter(
        [corpus[start : start + size] for start in range(0, len(corpus), size)], hash=False
    )
    for number in range(1, rounds + 1):
        sent = client.scatter(model, broadcast=True, hash=False)
        first, *rest = client.gather(client.map(count, shares, model=sent, pure=False))
        total = sum(rest, first)
        print(f"round {number}: log-likelihood {total.partial_log_likelihood:.6f}", file=sys.stderr)
        model = model.reestimated(total)
    return model


def main() -> None:
    from distributed import Client

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", type=Path)
    parser.add_argument("corpus", type=Path, help="one string a line")
    parser.add_argument("--scheduler", help="the address of a running cluster")
    parser.add_argument("--rounds", type=int, default=10)
    given = parser.parse_args()
    corpus = given.corpus.read_text(encoding="utf-8").splitlines()
    if not corpus:
        parser.error("the corpus is empty")
    connect: Any = Client
    with connect(given.scheduler) if given.scheduler else connect(dashboard_address=None) as client:
        print(train(client, Model.load(given.model), corpus, given.rounds), end="")


if __name__ == "__main__":
    main()
