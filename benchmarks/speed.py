"""Time `solve` on twelve families, each run in a fresh process. Needs Linux, for the memory.

The unit is the CPU time of one networkx.is_biconnected call on the same graph, best of three. Time
and memory include the HiGHS workers. A new run replaces the saved one of its kind.
"""

import json
import re
import sys
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from multiprocessing import get_context
from operator import itemgetter
from pathlib import Path

import networkx as nx

from families import FAMILIES
from measuring import Row, cpu_seconds, parser_for, save, size_of, timed
from tables import million_table, older_table, speed_table
from vcss2 import solve
from vcss2.highs.programs import idle
from vcss2.library.methods import METHODS


def peak_megabytes() -> int:
    "The peak resident memory of this process, plus that of its workers."
    processes = ["self", *(worker.process.pid for worker in idle)]
    text = "".join(Path(f"/proc/{process}/status").read_text() for process in processes)
    return sum(map(int, re.findall(r"VmHWM:\s*(\d+) kB", text))) * 1024 // 10**6


def measure(family: str, n: int, method: str) -> Row:
    "One run of a method, with the other arguments at their defaults."
    G = FAMILIES[family](n, 0)
    G.name = f"{family} {n}"
    unit = min(timed(lambda: nx.is_biconnected(G))[1] for _ in range(3))
    start = cpu_seconds()
    solution = solve(G, method=method, progress=False)
    megabytes = peak_megabytes()
    seconds = cpu_seconds() - start
    return {
        "family": family,
        "n": n,
        "method": method,
        "unit": unit,
        "seconds": round(seconds, 2),
        "units": round(seconds / unit, 1),
        "megabytes": megabytes,
        "size": size_of(G, solution.edges),
        "bound": solution.lower_bound,
    }


def afresh(family: str, n: int, method: str) -> Row:
    "The same, in a new process."
    with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
        row = fresh.submit(measure, family, n, method).result()
    print(json.dumps(row), file=sys.stderr)
    return row


def record(path: Path, row: Row) -> list[Row]:
    "Save a run among the earlier ones, and return them all."
    rows = json.loads(path.read_text(encoding="utf-8"))["rows"] if path.exists() else []
    runs = {([*FAMILIES].index(r["family"]), r["n"], r["method"]): r for r in [*rows, row]}
    rows = [runs[key] for key in sorted(runs)]
    save(path, rows)
    return rows


def main(arguments: list[str]) -> None:
    parser = parser_for(__doc__)
    parser.add_argument("--families", nargs="+", choices=FAMILIES, default=list(FAMILIES))
    parser.add_argument("--sizes", nargs="+", type=int, default=[10_000, 100_000])
    parser.add_argument("--methods", nargs="+", choices=METHODS, default=list(METHODS))
    parser.add_argument("--repeats", type=int, choices=(1, 3, 5), default=1, help="keep the median")
    options = parser.parse_args(arguments)
    if min(options.sizes) < 1000:
        parser.error("under 1,000 vertices the unit is too short to measure")
    if not Path("/proc/self/status").exists():
        parser.error("peak memory is read from /proc, which this system lacks")
    for run in product(options.families, options.sizes, options.methods):
        tries = sorted((afresh(*run) for _ in range(options.repeats)), key=itemgetter("units"))
        rows = record(options.results / "speed.json", tries[len(tries) // 2])
    print(speed_table(rows), older_table(rows), million_table(rows), sep="\n\n")


if __name__ == "__main__":
    main(sys.argv[1:])
