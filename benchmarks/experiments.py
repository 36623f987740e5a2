"""The long runs behind the experiments chapter. Each saves one file, under its own name."""

import random
import sys
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import combinations
from pathlib import Path

from families import FAMILIES, Network, cubic, network
from measuring import (
    NETWORKS,
    Entry,
    Row,
    cpu_seconds,
    parser_for,
    read_index,
    save,
    size_of,
    timed,
)
from vcss2 import solve, solve_exact
from vcss2.core.graphs import Edge, Graph, cycle_edges, edge, graph_of
from vcss2.library import labels
from vcss2.library.solve import exact_eps
from vcss2.older.classics import cheriyan_thurimella, ear_decomposition, greedy_deletion
from vcss2.solver.theorem import Options, Trace, theorem1


def classic(algorithm: Callable[[Graph], list[Edge]], G: Network) -> list[Edge]:
    "Run an algorithm for adjacency lists on a networkx graph."
    names = sorted(G)
    number = {name: v for v, name in enumerate(names)}
    kept = algorithm(graph_of((number[u], number[v]) for u, v in G.edges))
    return [(names[u], names[v]) for u, v in kept]


METHODS: dict[str, Callable[[Network], Sequence[Edge]]] = {
    "ears": partial(classic, ear_decomposition),
    "greedy, random": partial(classic, partial(greedy_deletion, seed=0)),
    "greedy, by degree": partial(classic, greedy_deletion),
    "Cheriyan–Thurimella": partial(classic, cheriyan_thurimella),
    "4/3, unpolished": lambda G: solve(G, method="4/3", polish=False, progress=False).edges,
    "unpolished": lambda G: solve(G, polish=False, progress=False).edges,
    "polished": lambda G: solve(G, progress=False).edges,
}


def methods(index: list[Entry]) -> Iterator[Row]:
    "Each method on the graphs of 20 to 1,500 vertices, and on the smallest of a family with none."
    index = sorted((entry for entry in index if entry.n >= 20), key=lambda e: (e.family, e.n))
    seen = set()
    for entry in index:
        if entry.n <= 1500 or entry.family not in seen:
            seen.add(entry.family)
            G = entry.graph()
            yield entry.row() | {name: size_of(G, method(G)) for name, method in METHODS.items()}


def times(index: list[Entry]) -> Iterator[Row]:
    "CPU time against size. The two quadratic methods stop at 3,000 vertices."
    for family in ("delaunay", "blown_up"):
        graphs = [FAMILIES[family](n, 0) for n in (100, 300, 1000, 3000, 10_000, 30_000)]
        for name in (name for name in METHODS if name != "greedy, random"):
            for G in graphs[:4] if name.startswith(("greedy", "Cheriyan")) else graphs:
                edges, seconds = timed(partial(METHODS[name], G))
                row = {"family": family, "method": name, "n": len(G), "size": size_of(G, edges)}
                yield row | {"seconds": seconds}


def hung(n: int, share: float) -> Network:
    "A random cubic graph, with this share of the n vertices in triangles hung on three hubs."
    triangles = round(share * n / 3)
    G = cubic(n - 3 * triangles)
    for first in range(len(G), len(G) + 3 * triangles, 3):
        corners = range(first, first + 3)
        G.add_edges_from([*combinations(corners, 2), *enumerate(corners)])
    return G


def bare(G: Network, eps: float) -> tuple[int, int, int]:
    "Theorem 1 with no polishing and no second bound: its size, its bound and its highest rung."
    numbered, trace = labels.Network(G), Trace()
    edges, bound = theorem1(numbered.G, Options(exact_eps(eps)), trace)
    size = size_of(G, numbered.solution(edges, bound).edges)
    return size, bound, max(int(step.figures.get("rung", 0)) for step in trace.steps)


def epsilon(index: list[Entry]) -> Iterator[Row]:
    "The paper's algorithm at several ε. Over many graphs, the sizes and bounds are summed."
    kinds = {f"{share:.0%} on hubs": [hung(3000, share)] for share in (0.02, 0.06, 0.15)}
    kinds["real networks"] = [e.graph() for e in index if e.family in NETWORKS and e.n >= 20]
    for kind, graphs in kinds.items():
        for eps in (0.1875, 0.15, 0.1, 0.07, 0.05, 0.03, 0.02, 0.01, 0.005) if graphs else ():
            sizes, bounds, rungs = zip(*(bare(G, eps) for G in graphs), strict=True)
            totals = {"size": sum(sizes), "bound": sum(bounds), "rung": max(rungs)}
            yield {"kind": kind, "eps": eps} | totals


def lemmas(index: list[Entry]) -> Iterator[Row]:
    "How often each step is taken on the communication networks and power grids."
    real = [entry for entry in index if entry.family in (*NETWORKS, "power") and entry.n >= 20]
    for entry in real:
        steps = solve(entry.graph(), polish=False, trace=True, progress=False).steps
        moves = Counter(s.label.partition(",")[0] for s in steps if s.phase not in BOOKKEEPING)
        rules = Counter(
            ", ".join(s.label.split(", ")[:2]) for s in steps if s.label.startswith("Lemma 5, rule")
        )
        yield entry.row() | {"steps": dict(sorted((moves + rules).items()))}


BOOKKEEPING = ("reduction", "exact", "join")  # of these phases we count the four rules alone


def mutated(edges: set[Edge], cycle: list[int], rng: random.Random) -> tuple[set[Edge], list[int]]:
    "The graph and its Hamiltonian cycle, after a chord moves, comes or goes, or two names swap."
    if rng.random() < 0.25:
        a, b = rng.sample(cycle, 2)
        name = {v: v for v in cycle} | {a: b, b: a}
        return {edge(name[u], name[v]) for u, v in edges}, [name[v] for v in cycle]
    chords = sorted(edges.difference(cycle_edges(cycle)))
    gone = rng.sample(chords, min(len(chords), rng.randrange(2)))
    new = [edge(*rng.sample(cycle, 2)) for _ in range(rng.randrange(2) if gone else 1)]
    return edges.difference(gone).union(new), cycle


def worst(
    index: list[Entry], sizes: Sequence[int] = (20, 24, 28, 32), tries: int = 10_000
) -> Iterator[Row]:
    """Climb towards Hamiltonian graphs on which the unpolished answer is large.

    The cycle is planted, so the optimum is n. Among equal answers, more steps count as progress.
    """

    def score(edges: set[Edge]) -> tuple[int, int]:
        run = solve(network(sorted(edges)), polish=False, trace=True)
        return len(run.edges), min(3, sum(s.phase in ("small", "finish") for s in run.steps))

    for n in sizes:
        rng = random.Random(n)
        cycle = rng.sample(range(n), n)
        edges = {*cycle_edges(cycle), *(edge(*rng.sample(cycle, 2)) for _ in range(n))}
        best = score(edges)
        history = [(0, best[0])]
        for i in range(1, tries + 1):
            other, other_cycle = mutated(edges, cycle, rng)
            if (value := score(other)) >= best:
                history += [(i, value[0])] * (value[0] > best[0])
                best, edges, cycle = value, other, other_cycle
        G = network(sorted(edges))
        yield {
            "n": n,
            "tries": tries,
            "history": history,
            "edges": sorted(edges),
            "cycle": cycle,
            "answer": solve(G, polish=False).edges,
            "polished": len(solve(G).edges),
        }


def exact(index: list[Entry]) -> Iterator[Row]:
    "What `solve_exact` proves in five seconds, on the graphs of 20 to 500 vertices."
    for entry in index:
        if 20 <= entry.n <= 500:
            G = entry.graph()
            solution, seconds = timed(partial(solve_exact, G, time_limit=5))
            size, bound = size_of(G, solution.edges), solution.lower_bound
            if bound > entry.upper or size < entry.lower:
                raise SystemExit(f"{G.name}: {bound} ≤ opt ≤ {size} contradicts the index")
            yield entry.row() | {"size": size, "bound": bound, "seconds": round(seconds, 2)}


EXPERIMENTS: dict[str, Callable[[list[Entry]], Iterator[Row]]] = {
    run.__name__: run for run in (methods, times, epsilon, lemmas, worst, exact)
}


def main(arguments: list[str]) -> None:
    parser = parser_for(__doc__)
    parser.add_argument("folder", type=Path, help="graphs and their index.csv, as for quality.py")
    parser.add_argument("--only", nargs="+", choices=EXPERIMENTS, default=list(EXPERIMENTS))
    options = parser.parse_args(arguments)
    index = read_index(options.folder)
    for name in options.only:
        start, rows = cpu_seconds(), list(EXPERIMENTS[name](index))
        seconds = cpu_seconds() - start
        save(options.results / f"{name}.json", rows)
        print(f"{name}: {len(rows)} rows in {seconds:.0f} CPU-seconds", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
