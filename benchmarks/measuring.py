"""What the benchmarks share: the clock, the folder of graphs, and the saved results."""

import csv
import json
import os
import platform
import sys
import time
from argparse import ArgumentParser
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any, TypeVar

import networkx as nx

from families import Network
from vcss2.highs.programs import stop_workers

RESULTS = Path(__file__).parent / "results"
NETWORKS = ("topozoo", "sndlib", "caida", "backbone")  # the families of communication networks

Row = dict[str, Any]
T = TypeVar("T")


def cpu_seconds() -> float:
    "The CPU time of this process and its HiGHS workers, which must end to be counted."
    stop_workers()
    return time.process_time() + os.times().children_user + os.times().children_system


def timed(run: Callable[[], T]) -> tuple[T, float]:
    "The result of a call, and its CPU time."
    start = cpu_seconds()
    result = run()
    return result, round(cpu_seconds() - start, 4)


def size_of(G: Network, edges: Iterable[tuple[int, int]]) -> int:
    "The number of these edges. Ends the script unless networkx finds them a solution for G."
    edges = list(edges)
    H: Network = nx.Graph(edges)
    if not all(G.has_edge(*e) for e in edges) or H.number_of_edges() != len(edges):
        raise SystemExit(f"{G.name}: the answer has a foreign or a repeated edge")
    if len(H) != len(G) or not nx.is_biconnected(H):
        raise SystemExit(f"{G.name}: the answer is not a 2-connected spanning subgraph")
    return len(edges)


@dataclass(frozen=True)
class Entry:
    "A line of index.csv."

    name: str
    path: Path
    family: str
    n: int
    lower: int  # the optimum, where it is known
    upper: int
    greedy: int | None  # the better of the two orders, where given

    def graph(self) -> Network:
        G: Network = nx.read_edgelist(self.path, nodetype=int)
        G.name = self.name
        return G

    def row(self) -> Row:
        return {"name": self.name, "family": self.family, "n": self.n, "lower": self.lower}


def read_index(folder: Path) -> list[Entry]:
    "The graphs of a folder that holds index.csv, and NAME.edges[.gz] for each of its lines."

    def entry(line: Row) -> Entry:
        path = folder / f"{line['name']}.edges"
        if (packed := path.with_suffix(".edges.gz")).exists():
            path = packed
        path.stat()
        lower, upper = (int(line["optimum"] or line[key]) for key in ("lower", "upper"))
        greedy = [int(line[key]) for key in ("greedy", "greedy_degree") if line.get(key)]
        return Entry(
            line["name"],
            path,
            line["family"],
            int(line["n"]),
            lower,
            upper,
            min(greedy, default=None),
        )

    try:
        with open(folder / "index.csv", encoding="utf-8", newline="") as file:
            return [entry(line) for line in csv.DictReader(file)]
    except OSError as error:
        raise SystemExit(f"{error.filename}: {error.strerror}") from None
    except (KeyError, TypeError, ValueError) as error:
        raise SystemExit(f"{folder / 'index.csv'}: a column is missing or wrong: {error}") from None


def machine() -> str:
    "The processor, and the versions that matter."
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    packages = [f"{name} {version(name)}" for name in ("networkx", "scipy", "highspy")]
    processor = names[0] if names else platform.machine()
    return ", ".join([processor, f"Python {platform.python_version()}", *packages])


def save(path: Path, rows: list[Row]) -> None:
    "Write results, one row a line, so that a change shows well in a diff."
    lines = ",\n".join(json.dumps(row, ensure_ascii=False, separators=(",", ":")) for row in rows)
    path.parent.mkdir(parents=True, exist_ok=True)
    text = f'{{"machine":{json.dumps(machine())},"rows":[\n{lines}\n]}}\n'
    path.write_text(text, encoding="utf-8")


def report(path: Path, runs: Iterable[Row], table: Callable[[list[Row]], str]) -> None:
    "Show each row as it is measured, then save them all and print their table."
    rows = []
    for row in runs:
        print(json.dumps(row), file=sys.stderr)
        rows.append(row)
    save(path, rows)
    print(table(rows), end="\n\n")


def parser_for(description: str | None) -> ArgumentParser:
    "A command line that knows where results go."
    parser = ArgumentParser(description=description)
    parser.add_argument(
        "--results", type=Path, default=RESULTS, help="where to save (default: benchmarks/results)"
    )
    return parser
