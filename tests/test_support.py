"""The progress bar, the garbage collector and the table of old names."""

import gc
from contextlib import redirect_stderr, suppress
from io import StringIO

from vcss2.view.gallery import case

from vcss2.core.credits import sixteenths, units
from vcss2.examples import cases
from vcss2.moved import read_moves
from vcss2.support.collector import fewer_collections
from vcss2.support.progress import progress_bar


def test_progress_bar():
    with redirect_stderr(StringIO()) as written, progress_bar(10**6, False) as progress:
        progress.advance(10**6)
    assert written.getvalue() == ""


def test_fewer_collections():
    usual = gc.get_threshold()
    with suppress(KeyboardInterrupt), fewer_collections():
        with fewer_collections():
            pass
        assert gc.get_threshold()[0] == 5_000_000
        raise KeyboardInterrupt
    assert gc.get_threshold() == usual


def test_old_names():
    assert case is cases.case and sixteenths is units
    assert read_moves()["vcss2.tools.cli"] == {"": ("vcss2.__main__", "")}
