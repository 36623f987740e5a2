"""The HiGHS wrapper: right, repeatable, silent, and gone when it is told to go."""

import _thread
import os
import random
import shutil
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path

import numpy as np
import pytest

from vcss2.highs import programs
from vcss2.highs.programs import incidence, optimise, stop_workers

posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and fork")

# A market-split problem: tiny, and far too hard for branch and bound.
HARD = """
import numpy as np
from vcss2.highs.programs import optimise
A = np.random.default_rng(0).integers(0, 100, (8, 70))
def endless(**limits):
    return optimise(1, A, A.sum(axis=1) // 2, A.sum(axis=1) // 2, **limits)
"""
hard = {}
exec(HARD, hard)


@pytest.fixture
def started(monkeypatch):
    "The workers that a test starts."
    workers, start = [], programs.Worker
    stop_workers()
    monkeypatch.setattr(programs, "Worker", lambda: workers.append(start()) or workers[-1])
    yield workers
    stop_workers()


def packing(seed, rows, width):
    rng = random.Random(seed)
    return incidence([rng.sample(range(width), 4) for _ in range(rows)], width)


def test_optima_and_bounds_against_brute_force():
    points = np.array([*product((0, 1), repeat=9)])
    for seed in range(25):
        A, cost = packing(seed, 7, 9), np.random.default_rng(seed).integers(-3, 6, 9)
        sums = points @ A.T
        values = points[((sums >= 1) & (sums <= 2)).all(axis=1)] @ cost
        for maximise, best in [(False, values.min()), (True, values.max())]:
            outcome = optimise(cost, A, 1, 2, maximise=maximise)
            assert outcome.bound == cost[outcome.chosen].sum() == best


def test_a_node_limit_gives_the_same_outcome_every_time(started):
    outcomes = []
    for _ in range(2):
        outcomes.append(optimise(1, packing(0, 150, 70), lower=1, node_limit=1))
        stop_workers()
    first, second = outcomes
    assert first.bound < len(first.chosen)  # the limit did cut it short
    assert (first.chosen, first.bound) == (second.chosen, second.bound)


def test_the_bound_within_a_gap_is_not_the_value_found():
    A = packing(1, 60, 30)
    best, rough = optimise(1, A, lower=1), optimise(1, A, lower=1, gap=0.9, start=range(30))
    assert rough.bound < best.bound <= len(rough.chosen)


def test_one_worker_serves_many_programs_and_is_replaced_if_it_dies(started):
    A = packing(0, 5, 8)
    bounds = [optimise(1, A, lower=1).bound for _ in range(3)]
    assert len(started) == 1
    started[0].process.kill()
    started[0].process.wait()
    assert bounds == [optimise(1, A, lower=1).bound] * 3 and len(started) == 2


def test_threads_do_not_get_each_others_answers():
    def bound(k):
        return optimise(1, incidence([range(20)], 20), lower=k).bound

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(bound, range(20))) == list(range(20))


def test_a_time_limit_ends_an_endless_program():
    outcome = hard["endless"](time_limit=0.2)
    assert outcome.chosen is None and not outcome.infeasible and 0 <= outcome.bound <= 70


def test_a_worker_that_overruns_its_limit_is_ended(started, monkeypatch):
    monkeypatch.setattr(programs, "GRACE", -3599.8)
    assert hard["endless"](time_limit=3600).bound == 0
    assert started[0].process.poll() is not None


def test_an_interrupt_ends_the_worker(started):
    "This is how a notebook on Windows interrupts: no signal, only a flag for the main thread."
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.7, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        hard["endless"]()
    signal.signal(signal.SIGINT, previous)
    assert started[0].process.poll() is not None
    assert optimise(1, incidence([[0, 1]], 2), lower=1).bound == 1


def test_a_worker_that_dies_at_work_is_an_error(started):
    optimise(1, incidence([[0]], 1))
    threading.Timer(0.2, started[0].process.kill).start()
    with pytest.raises(RuntimeError, match=r"without an answer: its process (was killed|ended)"):
        hard["endless"]()


def test_a_worker_that_cannot_start_says_why(started, tmp_path, monkeypatch):
    (tmp_path / "highspy.py").write_text("raise ImportError('built for another machine')")
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(RuntimeError, match=r"(?s)status 1.*built for another machine") as error:
        optimise(1, incidence([[0]], 1))
    assert "memory" not in str(error.value)


def test_a_worker_needs_no_writable_folder(started, tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "missing"))
    assert optimise(1, incidence([[0, 1]], 2), lower=1).bound == 1


def test_a_bad_limit_is_an_error():
    with pytest.raises(RuntimeError, match="mip_max_nodes"):
        optimise(1, incidence([[0]], 1), node_limit=-1)


def script(folder, text, first=""):
    "Start a script with no __main__ guard, in a process group of its own."
    (folder / "numpy.py").write_text("raise SystemExit('the working directory was searched')")
    (folder / "code").mkdir(exist_ok=True)
    (folder / "code/script.py").write_text(first + HARD + text)
    return subprocess.Popen(
        [sys.executable, "-X", "dev", "code/script.py"],
        cwd=folder,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
    )


def test_a_plain_script_runs_once_and_prints_only_its_own_words(tmp_path):
    process = script(tmp_path, "print('once'); endless(node_limit=1)")
    assert process.communicate(timeout=120) == ("once\n", "")


def test_a_signal_py_beside_the_script(tmp_path):
    (tmp_path / "code").mkdir()
    (tmp_path / "code/signal.py").write_text("STRENGTH = 5")
    process = script(tmp_path, "import signal; print(signal.STRENGTH, optimise(1, A, 1).bound)")
    assert process.communicate(timeout=120) == ("5 1\n", "")


def test_the_package_in_a_zip_file(tmp_path):
    root = Path(programs.__file__).parents[2]
    archive = shutil.make_archive(str(tmp_path / "packed"), "zip", root, "vcss2")
    text = "print('packed.zip' in optimise.__code__.co_filename, optimise(1, A, 1).bound)"
    process = script(tmp_path, text, first=f"import sys; sys.path.insert(0, {archive!r})")
    assert process.communicate(timeout=120) == ("True 1\n", "")


def is_running(pid):
    try:
        os.kill(pid, 0)
        stat = Path(f"/proc/{pid}/stat")
        return not (stat.exists() and ") Z" in stat.read_text())  # ended, but not yet collected
    except OSError:
        return False


@posix
@pytest.mark.parametrize("how", ["Ctrl-C in a terminal", "interrupt alone", "killed outright"])
def test_nothing_is_left_running(tmp_path, how):
    text = """
import signal
from vcss2.highs.programs import idle
signal.signal(signal.SIGINT, signal.default_int_handler)
optimise(1, A)
print(idle[0].process.pid, flush=True)
endless()
"""
    process = script(tmp_path, text)
    worker = int(process.stdout.readline())
    time.sleep(0.3)
    assert is_running(worker)
    send = os.killpg if "terminal" in how else os.kill
    send(process.pid, signal.SIGKILL if "killed" in how else signal.SIGINT)
    _, errors = process.communicate(timeout=60)
    assert errors.count("KeyboardInterrupt") == (0 if "killed" in how else 1)
    patience = time.monotonic() + 60
    while is_running(worker) and time.monotonic() < patience:
        time.sleep(0.05)
    assert not is_running(worker)


@posix
def test_a_forked_child_gets_a_worker_of_its_own(tmp_path):
    text = """
import os
from vcss2.highs.programs import idle
optimise(1, A)
first = idle[0].process.pid
child = os.fork()
optimise(1, A)
print(bool(child), idle[0].process.pid == first, flush=True)
if child:
    os.waitpid(child, 0)
"""
    output, _ = script(tmp_path, text).communicate(timeout=120)
    assert sorted(output.splitlines()) == ["False False", "True True"]
