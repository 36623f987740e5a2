"""Time `prove` and the checker: on a folder of graphs, on weighted networks, and at scale.

The folder is as for quality.py. Every proof is checked, and one that contradicts a known solution
ends the script with an error.
"""

import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import networkx as nx

from cheapest import backbone, optima
from families import FAMILIES, Network
from measuring import NETWORKS, Row, parser_for, read_index, report, timed
from tables import large_proofs_table, proofs_table
from vcss2 import Solution, prove, solve, solve_exact
from vcss2.checker import check_text


def measure(G: Network, solution: Solution, weight: str | None = None) -> Row:
    "The proof of one answer, at the default budget."
    proof, seconds = timed(partial(prove, G, solution.edges, weight=weight))
    (_, verdict), checking = timed(partial(check_text, text := bytes(proof)))
    if not verdict.bound == proof.bound <= verdict.cost == solution.weight:
        raise SystemExit(f"{G.name}: the checker finds {verdict} in {proof}")
    figures = {"claimed": solution.lower_bound, "checked": proof.bound, "weight": solution.weight}
    return figures | {"seconds": round(seconds, 2), "check": round(checking, 2), "bytes": len(text)}


def shared(folder: Path) -> Iterator[Row]:
    "The answer of `solve`, and for real networks that of `solve_exact` in a minute."
    for entry in read_index(folder):
        G = entry.graph()
        row = entry.row() | measure(G, solve(G, progress=False))
        if entry.family in (*NETWORKS, "power"):
            row["exact"] = measure(G, solve_exact(G, time_limit=60, progress=False))
        if max(row["checked"], row.get("exact", row)["checked"]) > entry.upper:
            raise SystemExit(f"{G.name}: {row} passes a solution of {entry.upper}")
        yield row
    for name, best in optima().items():
        found = measure(G := backbone(name), solve_exact(G, weight="length"), "length")
        if found["checked"] > best:
            raise SystemExit(f"{name}: {found} passes the optimum {best}")
        yield {"name": name, "family": "weighted", "exact": found} | found


def large(n: int) -> Iterator[Row]:
    "One graph of each family."
    for family, make in FAMILIES.items():
        G = make(n, 0)
        unit = min(timed(partial(nx.is_biconnected, G))[1] for _ in range(3))
        solution, seconds = timed(partial(solve, G, progress=False))
        yield {"family": family, "unit": unit, "solve": round(seconds, 2)} | measure(G, solution)


def main(arguments: list[str]) -> None:
    parser = parser_for(__doc__)
    parser.add_argument("folder", type=Path, nargs="?", help="without it, the large graphs")
    options = parser.parse_args(arguments)
    if options.folder:
        report(options.results / "proofs.json", shared(options.folder), proofs_table)
    else:
        report(options.results / "large_proofs.json", large(100_000), large_proofs_table)


if __name__ == "__main__":
    main(sys.argv[1:])
