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
from typing import TYPE_CHECKING

import networkx as nx

import vcss2
from vcss2.cli.reports import json_report, proof_line, report
from vcss2.cli.terminal import BAD_INPUT, INFEASIBLE, OK, complain, say
from vcss2.cli.verifying import run_verify
from vcss2.files.contents import NxGraph
from vcss2.files.errors import FileError
from vcss2.files.reading import load_path
from vcss2.files.saving import check_destination, check_not_input, save
from vcss2.files.writers import cautions, check_labels, output_format, serialise
from vcss2.library.labels import Network
from vcss2.library.solution import Solution
from vcss2.library.weights import Weight, WeightError, Weights
from vcss2.support.messages import text_of

if TYPE_CHECKING:
    from vcss2.library.prove import Proof


def read(args: argparse.Namespace, weight: str | None = None) -> NxGraph:
    "The graph in FILE, with the reader's notes passed on."
    G, notes = load_path(args.file, args.format, args.encoding, args.columns, weight, args.decimal)
    for note in notes:
        complain("note", note)
    return G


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
        return vcss2.solve(G, method=args.method, polish=not args.no_polish, **options)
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
    proof = proof_of(network, kept, weights, args.per_block, left, work)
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
    text = json_report(G, solution, proof) if args.json else text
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


def run(args: argparse.Namespace) -> int:
    "Carry out a command, and return its exit code."
    try:
        if args.command == "solve":
            run_solve(args)
        else:
            run_verify(args, read(args, args.weight))
    except nx.NetworkXUnfeasible as error:
        kind = "infeasible" if args.command == "solve" else "invalid"
        complain(kind, text_of(error))
        return INFEASIBLE
    except (FileError, WeightError) as error:
        complain("error", text_of(error))
        return BAD_INPUT
    return OK
