"""Install a pinned Quarto from conda-forge into .tools/, with .tools/bin/quarto to start it."""

import asyncio
import os
from pathlib import Path

from rattler import VirtualPackage, install, solve

PREFIX = Path(".tools/quarto")
# Outside an activated conda environment, Quarto must be told where its parts are.
LAUNCHER = """#!/bin/sh
P="$(cd "$(dirname "$0")/../quarto" && pwd)"
export QUARTO_SHARE_PATH="$P/share/quarto" QUARTO_DENO="$P/bin/deno" QUARTO_PANDOC="$P/bin/pandoc"
export QUARTO_ESBUILD="$P/bin/esbuild" QUARTO_TYPST="$P/bin/typst" QUARTO_DART_SASS="$P/bin/sass"
export QUARTO_DENO_DOM="$(ls "$P"/lib/deno_dom.*)"
exec "$P/bin/quarto" "$@"
"""


async def fetch() -> None:
    machine = VirtualPackage.detect()
    records = await solve(["conda-forge"], ["quarto==1.9.38"], virtual_packages=machine)
    await install(records, target_prefix=PREFIX.resolve(), show_progress=False)


if __name__ == "__main__":
    asyncio.run(fetch())
    (launcher := Path(".tools/bin/quarto")).parent.mkdir(exist_ok=True)
    launcher.write_text(LAUNCHER, encoding="utf-8")
    launcher.chmod(0o755)
    os._exit(0)  # rattler's threads can crash an interpreter that is shutting down
