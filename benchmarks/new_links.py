"""Time `augment`, and `solve_exact` on complete graphs, where the time limit is hardest to keep.

The optima in new_links.csv were found by a separate program, for rounded kilometres; an answer that
differs from them ends the script with an error. Times are by the wall clock, as limits are.
"""

import csv
import math
import random
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain, combinations
from pathlib import Path
from typing import TypeVar

import networkx as nx
import topohub

from families import Network, network
from measuring import Row, parser_for, report
from tables import dense_table, new_links_table
from vcss2 import augment, solve_exact
from vcss2.cli.distances import great_circle

T = TypeVar("T")


def clocked(run: Callable[[], T]) -> tuple[T, float]:
    "The result of a call, and the seconds that it took."
    start = time.perf_counter()
    return run(), time.perf_counter() - start


def real() -> Iterator[Row]:
    "The networks of new_links.csv, with any pair allowed at its distance."
    with open(Path(__file__).with_suffix(".csv"), encoding="utf-8", newline="") as file:
        lines = list(csv.DictReader(file))
    for line in lines:
        G = nx.node_link_graph(topohub.get(line["name"]), edges="edges")
        at = {v: complex(*data["pos"]) for v, data in G.nodes(data=True)}
        km = {(u, v): round(great_circle(at[u], at[v])) for u, v in combinations(G, 2)}
        plan, seconds = clocked(partial(augment, G, km, time_limit=60))
        known = int(line["km"] or plan.weight)
        right = plan.lower_bound <= known <= plan.weight and nx.is_biconnected(plan.graph)
        if not right or augment(G).weight != int(line["fewest"]):
            raise SystemExit(f"{line['name']}: {plan} contradicts {line}")
        figures = {"weight": plan.weight, "proven": plan.is_optimal, "seconds": round(seconds, 2)}
        yield {"name": line["name"], "known": bool(line["km"])} | figures


def large(n: int) -> Iterator[Row]:
    "The fewest new links, in units of networkx's search for the blocks."
    graphs = {
        "a random tree": nx.random_labeled_tree(n, seed=0),
        "a path": nx.path_graph(n),
        "a star": nx.star_graph(n - 1),
        "a random graph of mean degree 2": nx.gnm_random_graph(n, n, seed=0),
    }
    for name, G in graphs.items():
        unit = min(clocked(partial(list, nx.biconnected_components(G)))[1] for _ in range(3))
        plan, seconds = clocked(partial(augment, G))
        if not nx.is_biconnected(plan.graph):
            raise SystemExit(f"{name}: the plan leaves a cut vertex")
        yield {
            "name": name,
            "n": n,
            "seconds": round(seconds, 2),
            "units": round(seconds / unit, 1),
        }


def dense() -> Iterator[Row]:
    "Complete graphs with distances."
    rng = random.Random(0)
    for name, n, height in ("points in a square", 1000, 1), ("points on a line", 200, 0):
        points = [(rng.random(), height * rng.random()) for _ in range(n)]
        G: Network = network(combinations(range(n), 2))
        for u, v, data in G.edges(data=True):
            data["weight"] = math.dist(points[u], points[v])
        tree = sorted(clocked(partial(nx.minimum_spanning_tree, G))[1] for _ in range(3))[1]
        for limit in 0, 5, 60:
            found, seconds = clocked(partial(solve_exact, G, weight="weight", time_limit=limit))
            figures = {"seconds": round(seconds, 2), "tree": round(tree, 3), "ratio": found.ratio}
            yield {"name": name, "n": n, "limit": limit} | figures


def main(arguments: list[str]) -> None:
    results = parser_for(__doc__).parse_args(arguments).results
    report(results / "new_links.json", chain(real(), large(100_000)), new_links_table)
    report(results / "dense.json", dense(), dense_table)


if __name__ == "__main__":
    main(sys.argv[1:])
