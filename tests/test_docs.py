"""Examples in docstrings and in the README work as written."""

import doctest
import os
import pkgutil
import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from importlib import import_module
from pathlib import Path

import pytest

import vcss2

ROOT = Path(__file__).parents[1]
PUBLIC = [name for name in vcss2.__all__ if name.islower()]
MODULES = ["vcss2", *(module.name for module in pkgutil.walk_packages(vcss2.__path__, "vcss2."))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
# These would start the tests from within the tests, or never end. They must be the Makefile's.
RECIPE = re.compile(r"jupyter|mypy|nbdev-|npm|pytest|ruff|python -m (builder|scripts)")
# These make an environment. test_install.py does that, and so does every run of make.
SET_UP = re.compile(r"(python3? -m )?(pip|venv|uv) |source |git clone |cd ")


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "Agg")
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)


def test_docstring_examples():
    results = [doctest.testmod(import_module(name), optionflags=FLAGS) for name in MODULES]
    assert sum(result.attempted for result in results) >= len(PUBLIC)
    assert not [name for name, result in zip(MODULES, results, strict=True) if result.failed]


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_function_has_a_numpydoc_docstring_with_an_example(name):
    docstring = getattr(vcss2, name).__doc__
    assert re.search(r"Parameters\n\s*-{10}\n", docstring)
    assert re.search(r"Examples\n\s*-{8}\n", docstring)
    assert doctest.DocTestParser().get_examples(docstring)


def blocks(page):
    "The language and text of each fenced block."
    return re.findall(r"(?ms)^```(\w*)\n(.*?)^```$", (ROOT / page).read_text(encoding="utf-8"))


def commands(language, text):
    "Each command of a shell block, with the output that the page shows for it."
    text = text.replace("\\\n", " ")
    if language == "console":
        return re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", text)
    return [(line, "") for line in text.splitlines() if line.strip() and line[0] != "#"]


def make_would_run(*targets):
    if not shutil.which("make"):
        pytest.skip("make is not installed")
    dry_run = ["make", "--dry-run", "--always-make", "RUN=", *targets]
    return subprocess.run(dry_run, cwd=ROOT, check=True, capture_output=True, text=True).stdout


def check_command(command, shown):
    if command.startswith("make "):
        make_would_run(*shlex.split(command, comments=True)[1:])
        if not shown:
            return
        command = make_would_run(*shlex.split(command, comments=True)[1:]).strip()
        command = next(line for line in command.splitlines() if "scripts/" in line)
    if SET_UP.match(command):
        project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
        assert set(re.findall(r"\.\[(\w+)\]", command)) <= set(project["optional-dependencies"])
    elif RECIPE.match(command):
        recipes = make_would_run(
            "test", "lab", "book", "export", "outputs", "pdf", "QUARTO=quarto"
        ).splitlines()
        for words in (shlex.split(part, comments=True) for part in command.split("&&")):
            assert any(set(words) <= set(recipe.split()) for recipe in recipes), words
    else:
        result = subprocess.run(
            ["sh", "-c", command], stdin=subprocess.DEVNULL, capture_output=True, text=True
        )
        assert result.returncode == 0, f"{command}\n{result.stderr}"
        for line in shown.splitlines():
            assert line.strip() in result.stdout + result.stderr, command


@pytest.mark.parametrize("page", ["README.md", "docs/library.md", "docs/proof-files.md"])
def test_the_examples_of_a_page(page):
    junk = shutil.ignore_patterns(".*", "_*", "node_modules", "*.ipynb")
    shutil.copytree(ROOT, ".", ignore=junk, dirs_exist_ok=True)
    shutil.rmtree("vcss2")
    examples = [block for block in blocks(page) if block[0] not in ("", "text", "json", "bibtex")]
    assert examples
    namespace = {}
    for language, text in examples:
        if language in ("sh", "bash", "console"):
            for command, shown in commands(language, text):
                check_command(command, shown)
        elif ">>>" in text:
            test = doctest.DocTestParser().get_doctest(text, namespace, page, page, 0)
            assert not doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False).failed
            namespace = test.globs
        else:
            exec(text, namespace)


def test_the_commands_without_make_are_the_makefiles():
    _, text = blocks("docs/contributing.md")[-1]
    for command, shown in commands("sh", text):
        if "demo.py" not in command:  # which has a test of its own
            check_command(command, shown)


def test_the_readme_opens_with_a_picture_of_a_run():
    first_screen = (ROOT / "README.md").read_text(encoding="utf-8").splitlines()[:25]
    assert any("docs/run.png" in line for line in first_screen)
    assert (ROOT / "docs/run.png").read_bytes().startswith(b"\x89PNG")


def test_the_demo_proves_its_answer_optimal_on_an_ascii_terminal(monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    demo = subprocess.run([sys.executable, ROOT / "scripts/demo.py"], capture_output=True)
    assert demo.returncode == 0, demo.stderr
    assert demo.stdout.decode("ascii").rstrip().endswith("the answer is optimal.")
