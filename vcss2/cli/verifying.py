"""`vcss2 verify`: hold an answer, its report and its proof against the network."""

import argparse
import io
import json
import math
import sys
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import networkx as nx

from vcss2.checker import MOST_BYTES, figures
from vcss2.cli.inputs import read, second_file
from vcss2.cli.terminal import say
from vcss2.files.contents import NxGraph
from vcss2.files.decoding import MAX_BYTES, decode, unpack
from vcss2.files.reading import load, load_path, opened
from vcss2.library.labels import Network
from vcss2.library.solution import TOLERANCE, in_figures
from vcss2.library.verify import confirmed, solution_edges
from vcss2.library.weights import Weights


def read_answer(args: argparse.Namespace, G: NxGraph) -> tuple[NxGraph, dict[str, Any]]:
    "The graph in SOLUTION, and the file's figures if it is a report."
    with opened(args.solution) as (stream, name):
        data = stream.read(MAX_BYTES + 1)
    options = args.solution_format, None, args.solution_columns
    kept = second_file(G, "solution", lambda: load(io.BytesIO(data), name, *options))
    with suppress(ValueError):
        if isinstance(top := json.loads(decode(unpack(io.BytesIO(data)), [])), dict):
            return kept, top if "size" in top or "lower_bound" in top else {}
    return kept, {}


def totals(args: argparse.Namespace, G: NxGraph, pairs: list[Any]) -> Iterator[float]:
    "What the answer weighs under each attribute of the links that will do for a weight."
    for key in G.edges[pairs[0]] if pairs else ():
        with suppress(ValueError):
            if args.file != "-":  # again, for the cheapest of repeated links
                G, _ = load_path(
                    args.file, args.format, args.encoding, args.columns, key, args.decimal
                )
            weights = Weights(network := Network(G), key)
            yield weights.amount(weights.total(network.numbered(pairs, ValueError)))


def same(claimed: object, true: float) -> bool:
    "Is a report's figure the true one? Release 25d30f4 added fractions in binary."
    if isinstance(claimed, float) and isinstance(true, float):
        return math.isclose(claimed, true, rel_tol=1e-14)
    return claimed == true and not isinstance(claimed, bool)


def check_report(report: dict[str, Any], facts: dict[str, int], weights: list[float]) -> None:
    "Refuse a report with a false count or weight, or whose figures contradict each other."

    def false(key: str, why: str) -> nx.NetworkXUnfeasible:
        return nx.NetworkXUnfeasible(
            f"The report's {key}, {report.get(key)!r:.50}, is false: {why}."
        )

    for key, true in facts.items():
        if not same(report.get(key, true), true):
            raise false(key, f"it is {true:,}")
    weight, bound = report.get("weight", facts["size"]), report.get("lower_bound", 0)
    if not any(same(weight, total) for total in weights):
        found = " or ".join(map(in_figures, weights[:5]))
        raise false("weight", f"the links weigh {found}" if found else "name it with --weight")
    if type(bound) not in (int, float) or not 0 <= bound <= weight:
        raise false("lower_bound", "the answer itself weighs less")
    if report.get("optimal") and weight - bound > (
        TOLERANCE * weight if type(weight) is float else 0
    ):
        raise false("optimal", "its bound is under its weight")


def run_verify(args: argparse.Namespace) -> None:
    "vcss2 verify."
    G = read(args, args.weight)
    answer, report = read_answer(args, G)
    pairs, network = list(answer.edges), Network(G)
    kept = solution_edges(network, pairs, args.per_block)
    whole = "each block" if args.per_block else f"all {len(G):,} vertices"
    lines = [f"valid: {len(kept):,} of {G.number_of_edges():,} edges keep {whole} 2-connected"]
    weights = None if args.weight is None else Weights(network, args.weight)
    total = weights.amount(weights.total(kept)) if weights else len(kept)
    lines += [f"weight: the total of {args.weight!r} is {in_figures(total)}"] if weights else []
    weighted = report.get("minimised") == "weight"
    if report:
        facts = {"size": len(kept), "vertices": len(G), "input_edges": G.number_of_edges()}
        unnamed = weighted and not weights
        check_report(
            report,
            facts,
            [*totals(args, G, pairs)] if unnamed else [total if weighted else len(kept)],
        )
    checked: float = 0
    if args.proof is not None:
        with open(args.proof, "rb") as file:
            cost, bound, _ = confirmed(network, kept, weights, file.read(MOST_BYTES + 1))
        optimal = "; the answer is optimal" * (bound == cost)
        lines.append(f"proof: no answer costs less than {figures(bound)}{optimal}")
        checked = (bound if isinstance(bound, int) else float(bound)) * (weighted == bool(weights))
    if report.get("lower_bound", 0) > checked:
        cure = "" if args.proof else "; --proof FILE checks one"
        lines.append(
            f"not checked: the report's lower bound of {in_figures(report['lower_bound'])}{cure}"
        )
    say("\n".join(lines), sys.stdout)
