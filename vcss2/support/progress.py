"""A progress bar, drawn by tqdm."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib.util import find_spec
from threading import Event, Thread
from typing import NamedTuple


class Progress(NamedTuple):
    "What a run can tell the bar."

    advance: Callable[[int], object] = lambda vertices: None
    say: Callable[[str], object] = lambda text: None


@contextmanager
def progress_bar(n: int, show: bool | None, stages: int = 1) -> Iterator[Progress]:
    """A bar for a run on n vertices: always, never, or (None) when someone is waiting for it.

    The bar counts vertices as they pass each stage: the reduction, the lemmas and polishing. One
    piece may be nearly the whole graph, so the bar also says what is going on, and a thread keeps
    its clock moving. By default it appears after a second, only on graphs big enough to wait for,
    and never when standard error is piped or tqdm is missing.
    """
    if not (n >= 500 and find_spec("tqdm") if show is None else show):
        yield Progress()
        return
    from tqdm.auto import tqdm  # in a notebook this loads the widgets

    layout = "vcss2 {percentage:3.0f}%|{bar}| {elapsed} {desc}"
    disable, delay = (False, 0) if show else (None, 1)
    bar = tqdm(
        total=stages * n,
        desc="solving",
        bar_format=layout,
        leave=False,
        disable=disable,
        delay=delay,
        miniters=0,
    )
    done = Event()

    def keep_time() -> None:
        while not done.wait(0.5):
            bar.update(0)

    clock = Thread(target=keep_time, daemon=True)
    with suppress(RuntimeError):  # in a browser there are no threads
        clock.start()
    try:
        yield Progress(
            lambda k: bar.update(min(k, stages * n - bar.n)),
            lambda text: bar.set_description_str(text, refresh=False),
        )
    finally:
        done.set()
        if clock.is_alive():
            clock.join()
        bar.close()
