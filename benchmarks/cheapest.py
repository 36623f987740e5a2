"""Time `solve_exact` with weights: on real networks, on complete graphs, and on roads.

Each proof is also made by the same program without the reduction. The optima in cheapest.csv were
found by a separate integer program; an answer that differs from them ends the script with an error.
"""

import csv
import math
import random
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations
from pathlib import Path
from typing import TypeVar

import topohub

from families import Network, largest_block, network, roads
from measuring import Row, parser_for, report, size_of, timed
from tables import cheapest_table, roads_table
from vcss2 import Solution, solve, solve_exact
from vcss2.exact.cheapest import WeightedGap
from vcss2.exact.gaps import close_gaps
from vcss2.library import labels
from vcss2.library.weights import Weights
from vcss2.support.progress import Progress

LIMIT = 60  # seconds
T = TypeVar("T")


def backbone(name: str) -> Network:
    "The largest block of a topohub network, with lengths in whole kilometres."
    data = topohub.get(name)
    number = {site["id"]: v for v, site in enumerate(data["nodes"])}
    km = {(number[e["source"]], number[e["target"]]): round(e["dist"]) for e in data["edges"]}
    G = largest_block(km)
    for e in filter(G.edges.__contains__, km):
        G.edges[e]["length"] = km[e]
    return G


def complete(n: int, seed: int) -> Network:
    "Random points in a square, each joined to every other."
    rng = random.Random(seed)
    points = [(rng.random(), rng.random()) for _ in range(n)]
    G = network(combinations(range(n), 2))
    for u, v, data in G.edges(data=True):
        data["length"] = math.dist(points[u], points[v])
    return G


def unreduced(G: Network) -> bool:
    "Whether the search proves an optimum in time when it takes G as one piece."
    deadline, numbered = time.monotonic() + LIMIT, labels.Network(G)
    weights = Weights(numbered, "length")
    gap = WeightedGap(numbered.G, weights.of, weights.exact)
    close_gaps([gap], deadline, Progress())
    return not gap.width


def length_of(G: Network, solution: Solution) -> float:
    "The total length of an answer, once networkx has checked it."
    size_of(G, solution.edges)
    return math.fsum(G.edges[e]["length"] for e in solution.edges)


def fastest(run: Callable[[], T]) -> tuple[T, float]:
    "The result and the time of the quickest of three runs."
    return min((timed(run) for _ in range(3)), key=lambda result: result[1])


def measure(G: Network, limit: float = LIMIT) -> Row:
    "One search, and the answer and bound that it starts from."
    run = partial(solve_exact, G, weight="length", progress=False)
    first, first_seconds = timed(partial(run, time_limit=0))
    solution, seconds = fastest(partial(run, time_limit=limit))
    if not first.lower_bound <= solution.lower_bound <= solution.weight == length_of(G, solution):
        raise SystemExit(f"{G.name}: the weight or a bound of {solution} is wrong")
    return {
        "name": G.name,
        "n": len(G),
        "weight": solution.weight,
        "bound": solution.lower_bound,
        "proven": solution.is_optimal,
        "seconds": round(seconds, 2),
        "first": [length_of(G, first), first.lower_bound, round(first_seconds, 2)],
        "fewest": length_of(G, solve(G, progress=False)),
    }


def optima() -> dict[str, int]:
    "The least length of each network of cheapest.csv."
    with open(Path(__file__).with_suffix(".csv"), encoding="utf-8", newline="") as file:
        return {line["topohub"]: int(line["cheapest_km"]) for line in csv.DictReader(file)}


def proofs() -> Iterator[Row]:
    "The networks of cheapest.csv, and five complete graphs."
    best = optima()
    graphs = {name: backbone(name) for name in best}
    graphs |= {f"complete/{seed}": complete(100, seed) for seed in range(5)}
    for name, G in graphs.items():
        G.name = name
        row = measure(G)
        if G.name in best and not row["bound"] <= best[G.name] <= row["weight"]:
            raise SystemExit(f"{G.name}: {row} contradicts the optimum {best[G.name]}")
        proven, seconds = fastest(partial(unreduced, G))
        yield row | {"family": G.name.partition("/")[0], "unreduced": [proven, round(seconds, 2)]}


def long_roads() -> Iterator[Row]:
    "A road-like graph from 10,000 points."
    G = roads(10_000)
    G.name = "roads"
    yield measure(G) | {"limit": LIMIT}


def main(arguments: list[str]) -> None:
    results = parser_for(__doc__).parse_args(arguments).results
    report(results / "cheapest.json", proofs(), cheapest_table)
    report(results / "roads.json", long_roads(), roads_table)


if __name__ == "__main__":
    main(sys.argv[1:])
