"""Time the steps of the explorer in Chromium, in JupyterLab and on explore.html.

Each graph is uploaded as an edge list. The script jumps to each kind of phase in its run, and
presses "next" a few times from there. It pauses before each, as a reader does, and as "play"
does. The page's own clock runs from the jump or the press until
the new picture has been painted.
"""

import time
from argparse import ArgumentParser
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import networkx as nx
from playwright.sync_api import Browser, Locator, Page, sync_playwright

from families import FAMILIES, Network
from hosts import chromium, jupyterlab, open_in_lab, open_on_site, static_host
from measuring import machine

STEP_TIMES = """async (root, presses) => {
  const body = root.querySelector("[data-frame]"), menu = root.querySelector("[data-part=phases]");
  const next = [...root.querySelectorAll("button")].find((button) => button.innerText == "next");
  const painted = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  const times = { next: [], jump: [] }, seen = new Set(), last = [...menu.options].at(-1).value;
  async function timed(kind, act) {
    await new Promise((rested) => setTimeout(rested, 1200));
    const start = performance.now();
    await new Promise((shown) => {
      const watcher = new MutationObserver(() => shown(watcher.disconnect()));
      watcher.observe(body, { attributeFilter: ["data-frame"] });
      act();
    });
    await painted();
    times[kind].push((performance.now() - start) / 1000);
  }
  function jump(frame) {
    menu.value = frame;
    menu.dispatchEvent(new Event("change"));
  }
  for (const { text, value } of [...menu.options]) {
    const kind = text.split(" (")[0];
    if (seen.has(kind)) continue;
    seen.add(kind);
    if (+value > +body.dataset.frame) await timed("jump", () => jump(value));
    for (let k = 0; k < presses && body.dataset.frame != last; k++) {
      await timed("next", () => next.click());
    }
  }
  return times;
}"""


def opening_time(explorer: Locator, name: str, G: Network) -> float:
    "Upload a graph. The seconds until it has been read, solved, laid out and shown."
    text, start = "\n".join(nx.generate_edgelist(G, data=False)), time.perf_counter()
    explorer.get_by_label("upload", exact=True).set_input_files(
        {"name": f"{name}.edges", "mimeType": "text/plain", "buffer": text.encode()}
    )
    shown = explorer.locator("[data-part=gallery] :checked", has_text=f"{name}.edges")
    shown.or_(explorer.get_by_role("alert").get_by_role("paragraph")).first.wait_for(
        state="attached"
    )
    if not shown.count():
        raise SystemExit(f"{name}: {explorer.get_by_role('alert').inner_text()}")
    explorer.locator("[data-rough=false][aria-busy=false]").wait_for()
    return time.perf_counter() - start


def explorers(browser: Browser, site: Path) -> Iterator[tuple[str, Locator]]:
    "Each host in turn, in a window of a small laptop."

    def window() -> Page:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.set_default_timeout(600_000)
        return page

    with TemporaryDirectory() as folder, jupyterlab(Path(folder)) as address, window() as page:
        yield "JupyterLab", open_in_lab(page, address)
    with static_host(site) as address, window() as page:
        yield "explore.html", open_on_site(page, f"{address}explore.html")


def row(explorer: Locator, size: int, families: list[str], presses: int) -> str:
    "The figures for these families at one size."
    opening, times = [], {"next": list[float](), "jump": list[float]()}
    for name in families:
        opening.append(opening_time(explorer, f"{name}{size}", FAMILIES[name](size, 0)))
        for kind, some in explorer.evaluate(STEP_TIMES, presses).items():
            times[kind] += some
    figures = " | ".join(f"{median(some):.3f} | {max(some):.3f}" for some in times.values())
    return f"{size:,} | {len(times['next'])} | {figures} | {max(opening):.1f}"


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("site", nargs="?", type=Path, default="_site", help="the built book")
    parser.add_argument("--sizes", type=int, nargs="+", default=[100, 2000], help="vertices")
    some = ["delaunay", "blown_up", "worn_grid"]
    parser.add_argument("--families", nargs="+", choices=FAMILIES, default=some)
    parser.add_argument("--presses", type=int, default=2, help="in each phase (default: 2)")
    args = parser.parse_args()
    if not (args.site / "explore.html").exists():
        parser.error(f"{args.site} has no explore.html: run `make book`")
    columns = "steps | median, s | slowest | jumps: median, s | slowest | slowest to open, s"
    print(f"| host | vertices | {columns} |\n|---{'|--:' * 7}|")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium())
        for host, explorer in explorers(browser, args.site):
            for size in args.sizes:
                print(
                    f"| {host} | {row(explorer, size, args.families, args.presses)} |", flush=True
                )
        print(f"\n{machine()}, Chromium {browser.version}")


if __name__ == "__main__":
    main()
