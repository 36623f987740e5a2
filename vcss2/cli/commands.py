"""What each command does: read the files, call the library, and print the report."""

import argparse
import io
import math
import os
import sys
import time
import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import networkx as nx

import vcss2
from vcss2.cli.inputs import read, second_file
from vcss2.cli.reports import json_report, new_links, proof_line, report
from vcss2.cli.terminal import BAD_INPUT, INFEASIBLE, OK, complain, say
from vcss2.cli.verifying import run_verify
from vcss2.files.contents import NxGraph
from vcss2.files.errors import FileError, shown
from vcss2.files.reading import load_path
from vcss2.files.saving import check_destination, check_not_input, save
from vcss2.files.writers import cautions, check_labels, output_format, serialise
from vcss2.library.labels import Network
from vcss2.library.solution import Solution
from vcss2.library.weights import Weight, WeightError, Weights
from vcss2.support.messages import text_of

if TYPE_CHECKING:
    from vcss2.library.prove import Proof


PICTURES = ("png", "svg", "pdf", "jpg", "jpeg")


def picture_format(path: str) -> str:
    "The format that a picture's extension asks for."
    if (format := os.path.splitext(path)[1][1:].lower()) not in PICTURES:
        raise FileError(f"{path}: a plot's name must end in .png, .svg, .pdf or .jpg")
    return format


def picture(G: NxGraph, solution: Solution, format: str) -> bytes:
    "The answer, drawn without a window."
    from matplotlib.figure import Figure

    figure, file = Figure(figsize=(8, 7) if len(G) <= 300 else (11, 10)), io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        vcss2.draw(G, solution, ax=figure.add_axes((0.03, 0.03, 0.94, 0.9)))
        figure.savefig(file, format=format, dpi=150, bbox_inches="tight")
    return file.getvalue()


def solved(G: NxGraph, args: argparse.Namespace, limit: float | None) -> Solution:
    "The answer, by the method that the options choose."
    options = {"eps": args.eps, "per_block": args.per_block, "seed": args.seed}
    if not args.exact and args.weight is None:
        return vcss2.solve(
            G, method=args.method, polish=not args.no_polish, trace=args.trace, **options
        )
    from vcss2.library.solve_exact import exactly

    return exactly(G, limit, weight=args.weight, **options)


def with_proof(
    G: NxGraph,
    args: argparse.Namespace,
    weight: Weight | None,
    solve: Callable[[float | None], Solution],
) -> tuple[Solution, "Proof | None"]:
    """The answer with the better bound, and its proof if one is asked for.

    The solver leaves the prover a quarter of a time limit. Without a limit, an answer that is
    known to be optimal is worth ten times the prover's budget.
    """
    if args.proof is None:
        return solve(args.time_limit), None
    from vcss2.bounds.prover import WORK
    from vcss2.library.prove import proof_of

    limit, start = math.inf if args.time_limit is None else args.time_limit, time.monotonic()
    solution, network = solve(0.75 * limit), Network(G)
    kept = network.numbered(solution.edges, ValueError)
    weights = None if weight is None else Weights(network, weight)
    left, work = max(0, start + limit - time.monotonic()), WORK * (10 if solution.is_optimal else 1)
    proof = proof_of(network, kept, weights, getattr(args, "per_block", False), left, work)
    if proof.bound > solution.lower_bound or proof.is_optimal:
        closed = proof.is_optimal or solution._closed
        solution = replace(solution, lower_bound=proof.bound, _closed=closed)
    return solution, proof


def check_outputs(args: argparse.Namespace, *inputs: str) -> None:
    "Find whatever is wrong with the files to be written, before the work starts."
    if args.output == "/dev/stdout":  # which may be a file that the shell appends to
        args.output = "-"
    if args.output == "-" and sys.stdout is None:
        raise FileError("standard output is closed")
    paths = [path for path in (args.output, args.plot, args.proof) if path is not None]
    for source in inputs:
        check_not_input("-", source)
        for path in (path for path in paths if path != "-"):
            check_destination(path, source)
    if len(set(map(os.path.realpath, paths))) < len(paths):
        raise FileError("two of -o, --plot and --proof name the same file")
    for path, format_of in [(args.output, output_format), (args.plot, picture_format)]:
        if path is not None:
            format_of(path)


def hand_in(
    args: argparse.Namespace, G: NxGraph, solution: Solution, proof: "Proof | None", text: str
) -> None:
    "Write the files that were asked for, all or none, and then the report."
    files = {args.output: serialise(solution.graph, args.output)} if args.output else {}
    if args.plot:
        files[args.plot] = picture(G, solution, picture_format(args.plot))
    if proof:
        files[args.proof] = proof._checked()
        text += "\n" + proof_line(solution, proof, args.proof)
    piped = files.pop("-", None)
    save(files)
    for note in cautions(solution.graph, args.output) if args.output else ():
        complain("note", note)
    if piped is not None:
        sys.stdout.buffer.write(piped)
    text = json_report(G, solution, proof, getattr(args, "trace", False)) if args.json else text
    say(text, sys.stdout if piped is None else sys.stderr)


def run_solve(args: argparse.Namespace) -> None:
    "vcss2 solve."
    check_outputs(args, args.file)
    G = read(args, args.weight)
    if args.output:
        check_labels(G, args.output)
    solution, proof = with_proof(G, args, args.weight, partial(solved, G, args))
    text = report(G, solution, args.weight)
    if not (args.exact or solution.is_optimal) and args.weight is None:
        text += "\nto close it: add --exact, and on a large network --time-limit SECONDS"
    hand_in(args, G, solution, proof, text)


def read_candidates(args: argparse.Namespace, G: NxGraph) -> tuple[Any, str | None]:
    "The links that could be built, and the name of their cost."
    if args.distance:
        from vcss2.cli.distances import all_pairs

        links, weight = all_pairs(G, args.file)
        if weight != "km":
            complain(
                "note", "took the coordinates as plane; longitude and latitude give kilometres"
            )
        return links, weight
    options = (
        args.candidates_format,
        args.encoding,
        args.candidates_columns,
        args.weight,
        args.decimal,
    )
    C = second_file(G, "candidates", partial(load_path, args.candidates, *options))
    for v in (v for v in C if C[v] and v not in G):
        raise FileError(f"{args.candidates}: {shown(v)} is not a vertex of {args.file}")
    if args.weight is None and (keys := {key for *_, data in C.edges(data=True) for key in data}):
        complain("note", f"each candidate counts as one; --weight can name {shown(sorted(keys))}")
    return C, args.weight


def run_augment(args: argparse.Namespace) -> None:
    "vcss2 augment. A proof lists all the candidates, and the built links at cost 0."
    check_outputs(args, args.file, *filter(None, [args.candidates]))
    G, weight, proof = read(args), None, None
    if len(G) < 3 or not (args.distance or args.candidates is not None):
        solution = vcss2.augment(G)
    else:
        from vcss2.library.augment import cheapest_new_links, with_candidates

        avail, weight = read_candidates(args, G)
        H, _ = with_candidates(G, avail, (lambda *_: 1) if weight is None else weight)
        solve = partial(cheapest_new_links, Network(G), H, weight is not None)
        solution, proof = with_proof(H, args, "cost", solve)
    hand_in(args, G, solution, proof, report(G, solution, weight) + new_links(solution, weight))


def run(args: argparse.Namespace) -> int:
    "Carry out a command, and return its exit code."
    try:
        {"solve": run_solve, "augment": run_augment, "verify": run_verify}[args.command](args)
    except nx.NetworkXUnfeasible as error:
        kind = "invalid" if args.command == "verify" else "infeasible"
        complain(kind, text_of(error))
        return INFEASIBLE
    except (FileError, WeightError) as error:
        complain("error", text_of(error))
        return BAD_INPUT
    return OK
