"""What each command does: read the files, call the library, and print the report."""

import argparse
import io
import json
import math
import os
import sys
import warnings
from collections.abc import Hashable
from fractions import Fraction

import networkx as nx

import vcss2
from vcss2.cli.terminal import BAD_INPUT, INFEASIBLE, OK, as_flag, complain, say
from vcss2.files.contents import NxGraph
from vcss2.files.errors import FileError, counted
from vcss2.files.reading import load_path
from vcss2.files.saving import check_destination, check_not_input, save
from vcss2.files.writers import cautions, check_labels, jsonable, output_format, serialise
from vcss2.library.solution import Solution, in_figures
from vcss2.library.weights import WeightError
from vcss2.support.messages import Option, text_of, worded


def read(args: argparse.Namespace, weight: str | None = None) -> NxGraph:
    "The graph in FILE, with the reader's notes passed on."
    G, notes = load_path(args.file, args.format, args.encoding, args.columns, weight, args.decimal)
    for note in notes:
        complain("note", note)
    return G


def verdict(solution: Solution) -> str:
    "What the bound proves of the answer."
    if solution.is_optimal:
        return solution._verdict()
    gap = Fraction(str(solution.weight)) - Fraction(str(solution.lower_bound))
    amount = (
        counted(int(gap), "edge")
        if solution.minimised == "edges"
        else in_figures(type(solution.weight)(gap))
    )
    if not solution.lower_bound:
        return f"gap at most {amount}"
    percent = (
        math.ceil(10_000 * gap / Fraction(str(solution.lower_bound))) / 100
    )  # up, so that it stays true
    return f"gap at most {amount} ({percent:.2f}%)"


def report(G: NxGraph, solution: Solution, weight: str | None = None) -> str:
    "The size of the input, of the answer and of the bound, and what they prove."
    vertices, kept = counted(len(G), "vertex", "vertices"), counted(len(solution.edges), "edge")
    aim = "the number of edges"
    if weight is not None:
        aim, kept = f"the total of {weight!r}", f"{kept}, total {in_figures(solution.weight)}"
    return (
        f"input:       {vertices}, {counted(G.number_of_edges(), 'edge')}\n"
        f"minimised:   {aim}\n"
        f"kept:        {kept}\n"
        f"lower bound: {in_figures(solution.lower_bound)}\n"
        f"proven:      {verdict(solution)}"
    )


def json_report(G: NxGraph, solution: Solution) -> str:
    "The report for programs, with the links."
    return json.dumps(
        {
            "vertices": len(G),
            "input_edges": G.number_of_edges(),
            "size": len(solution.edges),
            "minimised": solution.minimised,
            "weight": solution.weight,
            "lower_bound": solution.lower_bound,
            "ratio": solution.ratio if solution.ratio < math.inf else None,
            "optimal": solution.is_optimal,
            "edges": jsonable(list(solution.edges)),
        }
    )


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


def solved(G: NxGraph, args: argparse.Namespace) -> Solution:
    "The answer, by the method that the options choose."
    options = {"eps": args.eps, "per_block": args.per_block, "seed": args.seed}
    if not args.exact and args.weight is None:
        return vcss2.solve(G, method=args.method, polish=not args.no_polish, **options)
    from vcss2.library.solve_exact import exactly

    return exactly(G, args.time_limit, weight=args.weight, **options)


def run_solve(args: argparse.Namespace) -> None:
    """vcss2 solve.

    Whatever can be wrong with the outputs is found before the work starts.
    """
    if args.output == "/dev/stdout":  # which may be a file that the shell appends to
        args.output = "-"
    if args.output == "-" and sys.stdout is None:
        raise FileError("standard output is closed")
    check_not_input("-", args.file)
    for path, format_of in [(args.output, output_format), (args.plot, picture_format)]:
        if path is not None:
            if path != "-":
                check_destination(path, args.file)
            format_of(path)
    G = read(args, args.weight)
    if args.output:
        check_labels(G, args.output)
    solution = solved(G, args)
    files = {args.output: serialise(solution.graph, args.output)} if args.output else {}
    if args.plot:
        files[args.plot] = picture(G, solution, picture_format(args.plot))
    piped = files.pop("-", None)
    save(files)
    for note in cautions(solution.graph, args.output) if args.output else ():
        complain("note", note)
    if piped is not None:
        sys.stdout.buffer.write(piped)
    text = json_report(G, solution) if args.json else report(G, solution, args.weight)
    if not (args.json or args.exact or solution.is_optimal) and args.weight is None:
        text += "\nto close it: add --exact, and on a large network --time-limit SECONDS"
    say(text, sys.stdout if piped is None else sys.stderr)


def read_answer(args: argparse.Namespace) -> NxGraph:
    "The graph in SOLUTION. Advice about it names its own options."

    def reword(text: str) -> str:
        own = {"format": "solution_format", "columns": "solution_columns"}
        return worded(text, lambda x: as_flag(Option(own.get(x.name, x.name), x.value)))

    try:
        kept, notes = load_path(args.solution, args.solution_format, None, args.solution_columns)
    except FileError as error:
        raise FileError(reword(text_of(error))) from None
    for note in notes:
        complain("note", reword(note))
    return kept


def run_verify(args: argparse.Namespace) -> None:
    """vcss2 verify.

    Most formats hold only text, so vertex 7 of a DIMACS file comes back from a CSV as `"7"`. A
    label in the answer that is not a vertex is therefore matched to the vertex that is spelled the
    same.
    """
    G, kept = read(args), read_answer(args)
    spelled: dict[str, Hashable] = {str(v): v for v in G}
    own = {v: v if v in G else spelled.get(str(v), v) for v in kept}
    edges = [(own[u], own[v]) for u, v in kept.edges]
    vcss2.verify(G, edges, per_block=args.per_block)
    whole = "each block" if args.per_block else f"all {len(G):,} vertices"
    say(
        f"valid: {len(edges):,} of {G.number_of_edges():,} edges keep {whole} 2-connected",
        sys.stdout,
    )


def run(args: argparse.Namespace) -> int:
    "Carry out a command, and return its exit code."
    try:
        (run_solve if args.command == "solve" else run_verify)(args)
    except nx.NetworkXUnfeasible as error:
        kind = "infeasible" if args.command == "solve" else "invalid"
        complain(kind, text_of(error))
        return INFEASIBLE
    except (FileError, WeightError) as error:
        complain("error", text_of(error))
        return BAD_INPUT
    return OK
