"""The command line's messages, options and reports."""

import io
import json
import subprocess
import sys
import tempfile
from contextlib import chdir, redirect_stderr
from pathlib import Path

import networkx as nx
from pytest import raises

import vcss2
from vcss2.__main__ import main
from vcss2.cli.commands import picture, picture_format
from vcss2.cli.reports import json_report, report
from vcss2.cli.terminal import BAD_INPUT, FORMATS, INFEASIBLE, OK, complain, conflict, make_parser
from vcss2.files.detection import READERS
from vcss2.files.errors import FileError


def test_complain():
    with redirect_stderr(io.StringIO()) as heard:
        complain("note", "a\nb\x1b[2J")
    assert heard.getvalue() == "vcss2: note: a\\nb\\x1b[2J\n"


def test_conflict():
    args = make_parser().parse_args(["solve", "ring.txt", "--time-limit", "5"])
    assert conflict(args) == "--time-limit needs --exact or --weight, or --proof"
    assert FORMATS.split(", ") == list(READERS)


def test_reports_and_picture():
    G = nx.complete_bipartite_graph(2, 3)  # every edge is needed
    answer = vcss2.solve(G)
    assert report(G, answer).endswith("optimal") and json.loads(json_report(G, answer))["size"] == 6
    assert picture(G, answer, picture_format("k23.PNG")).startswith(b"\x89PNG")
    with raises(FileError, match=r"\.png"):
        picture_format("k23.csv")


def test_solve_and_verify():
    "The Petersen graph has no Hamiltonian cycle, so it needs eleven edges for its ten vertices."
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        Path("petersen.g6").write_text("IheA@GUAo\n")
        assert main(["solve", "petersen.g6", "-o", "kept.csv"]) == OK
        assert main(["verify", "petersen.g6", "kept.csv"]) == OK
        assert len(Path("kept.csv").read_text().splitlines()) == 1 + 11


def test_exit_codes():
    "A bow tie has a cut vertex. Its two triangles can still be solved one by one."
    with tempfile.TemporaryDirectory() as folder, chdir(folder), redirect_stderr(sys.stdout):
        Path("bow.txt").write_text("a b\nb knot\nknot a\nc d\nd knot\nknot c\n")
        assert main(["solve", "bow.txt"]) == INFEASIBLE
        assert main(["solve", "bow.txt", "--per-block"]) == OK
        assert main(["solve", "bow.txt", "-o", "bow.txt"]) == BAD_INPUT


def test_the_package_runs_as_a_module():
    done = subprocess.run(
        [sys.executable, "-m", "vcss2", "--version"], capture_output=True, text=True
    )
    assert done.returncode == 0 and done.stdout.startswith("vcss2 ")
