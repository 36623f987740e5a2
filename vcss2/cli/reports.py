"""The report on an answer: for people, and as JSON."""

import json
import math
from fractions import Fraction
from typing import TYPE_CHECKING

from vcss2.files.contents import NxGraph
from vcss2.files.errors import counted
from vcss2.files.writers import jsonable
from vcss2.library.solution import Solution, in_figures

if TYPE_CHECKING:
    from vcss2.library.prove import Proof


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


def proof_line(solution: Solution, proof: "Proof", path: str) -> str:
    "What the proof file shows of the report."
    if proof.is_optimal or (proof.bound >= solution.lower_bound and not solution.is_optimal):
        return f"checked:     all of this, in {path}"
    less = f"the answer, but only a lower bound of {in_figures(proof.bound)}, in {path}"
    return f"checked:     {less}; the rest is the solver's word"


def json_report(G: NxGraph, solution: Solution, proof: "Proof | None" = None) -> str:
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
            **({"checked_bound": proof.bound} if proof else {}),
            "edges": jsonable(list(solution.edges)),
        }
    )
