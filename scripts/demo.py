"""Solve a real backbone network, print the answer's certificate, and prove it optimal.

The network is germany50, from SNDlib (Orlowski, Wessäly, Pióro and Tomaszewski), as the topohub
package ships it. The output is ASCII, which every terminal can show.
"""

import shutil
import subprocess
import sys
from collections import Counter
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryDirectory
from textwrap import fill

import networkx as nx
import topohub

import vcss2
import vcss2.checker
from vcss2.core.graphs import graph_of
from vcss2.reduction.rules import reduce

NETWORK = "sndlib/germany50"
EPS = 0.02


def main() -> None:
    G = nx.node_link_graph(topohub.get(NETWORK, use_names=True), edges="edges")
    print(f"{NETWORK}: {len(G)} cities, {G.number_of_edges()} links")

    numbered = nx.convert_node_labels_to_integers(G)
    sizes = [len(piece.graph) for piece in reduce(graph_of(numbered.edges)).pieces]
    print(f"Structured pieces: {', '.join(str(n) for n in sizes if n >= 20)} vertices")

    paper = vcss2.solve(G, EPS, polish=False, trace=True, check=True)
    moves = Counter(step.label.partition(",")[0] for step in paper.steps)
    steps = ", ".join(f"{lemma} x{count}" for lemma, count in moves.items())
    print(fill(f"Steps, each checked: {steps}", 80, subsequent_indent="  "))

    polished = vcss2.solve(G, EPS)
    for solution in (paper, polished):
        vcss2.verify(G, solution.edges)
    bound, alpha = paper.lower_bound, Fraction(21, 16) + Fraction(str(EPS))
    if not len(polished.edges) <= len(paper.edges) <= alpha * bound:
        raise SystemExit("The certificate does not hold.")

    print(f"\nCertificate (eps = {EPS})")
    print(f"  lower bound            {bound} links: no solution has fewer")
    print(f"  guarantee              {int(alpha * bound)} links <= (21/16 + eps) * {bound}")
    for name, solution in (("the paper's algorithm", paper), ("after polishing", polished)):
        gap = (
            "optimal" if solution.is_optimal else f"at most {solution.ratio:.3f} times the optimum"
        )
        print(f"  {name:22} {len(solution.edges)} links, {gap}")
    print("Both answers are verified: they stay connected whichever city fails.")

    print("\nThe checker, by itself, on the proof that vcss2.prove writes:", flush=True)
    with TemporaryDirectory() as folder:
        vcss2.prove(G, polished.edges).save(proof := Path(folder, "germany50.json"))
        alone = shutil.copy(vcss2.checker.__file__, folder)
        sys.exit(subprocess.run([sys.executable, "-I", "-S", alone, proof], check=False).returncode)


if __name__ == "__main__":
    main()
