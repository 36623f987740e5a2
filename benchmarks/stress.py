"""Run planted covers through `complete` and `solve`, every step checked, and count the cases.

python benchmarks/stress.py --count 20000
python benchmarks/stress.py --count 20000 --method 4/3
python benchmarks/stress.py --graphs FOLDER --method 4/3
"""

import argparse
import sys
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path
from random import Random

import networkx as nx

import vcss2
from measuring import Entry, read_index, size_of
from vcss2.core.graphs import edges_of
from vcss2.examples.planted import planted
from vcss2.library.methods import METHODS

checked = partial(vcss2.solve, polish=False, trace=True, check=True, progress=False)


def run_planted(seed: int, method: str) -> list[str]:
    """The labels of both runs on one instance. Raises if either goes wrong."""
    rng = Random(seed)
    graph, cover = planted(rng, rng.choice([20, 20, 24, 30, 45]), restricted=method == "21/16")
    G, eps = nx.Graph(edges_of(graph)), rng.choice([0.01, 0.1, 0.5])
    answers = [vcss2.complete(G, cover, method=method), checked(G, eps, method=method)]
    if not all(nx.is_biconnected(answer.graph) for answer in answers):
        raise AssertionError("an answer is not 2-connected")
    if max(answer.lower_bound for answer in answers) > min(len(a.edges) for a in answers):
        raise AssertionError("a lower bound is above a solution")
    return [step.label for answer in answers for step in answer.steps]


def run_listed(entry: Entry, method: str) -> list[str]:
    """The labels of a run on a graph of the folder. Raises if it contradicts the index."""
    G = entry.graph()
    answer = checked(G, method=method)
    if answer.lower_bound > entry.upper or size_of(G, answer.edges) < entry.lower:
        raise AssertionError(f"{answer} contradicts the index")
    return [step.label for step in answer.steps]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=1000, help="how many instances")
    parser.add_argument("--first", type=int, default=0, help="the seed of the first")
    parser.add_argument("--method", choices=METHODS, default="21/16")
    parser.add_argument("--graphs", type=Path, help="solve these instead: a folder with index.csv")
    args = parser.parse_args()
    runs: dict[str, Callable[[str], list[str]]]
    if args.graphs:
        index = sorted(read_index(args.graphs), key=lambda entry: entry.n)
        runs = {entry.name: partial(run_listed, entry) for entry in index}
    else:
        seeds = range(args.first, args.first + args.count)
        runs = {f"seed {seed}": partial(run_planted, seed) for seed in seeds}
    labels: Counter[str] = Counter()
    failures = 0
    for name, run in runs.items():
        try:
            labels.update(run(args.method))
        except Exception as error:  # report every run that fails, not just the first
            print(f"{name}: {error!r}", file=sys.stderr)
            failures += 1
    for label, count in sorted(labels.items()):
        print(f"{count:8,}  {label}")
    print(f"{len(runs) - failures} passed, {failures} failed")
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main())
