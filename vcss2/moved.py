"""Keep released names importing from their old paths, by an import hook."""

import csv
import pkgutil
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any

Homes = dict[str, tuple[str, str]]  # an old name → its module and its name today


def read_moves() -> dict[str, Homes]:
    """The table, by old module.

    For each old module we keep where its names went. The empty name stands for all that have no row
    of their own.
    """
    text = (pkgutil.get_data("vcss2", "data/moved.csv") or b"").decode()
    moves: dict[str, Homes] = {}
    for row in csv.DictReader(text.splitlines()):
        (module, _, name), (home, _, new) = (row[side].partition(":") for side in ("old", "new"))
        moves.setdefault(f"vcss2.{module}", {})[name] = (f"vcss2.{home}", new or name)
    return moves


def forward(module: ModuleType, homes: Homes) -> None:
    "Have a module look up in their new homes the names that it lacks."

    def find(name: str) -> Any:
        if name == "__all__":
            return [
                *(import_module(homes[""][0]).__all__ if "" in homes else []),
                *filter(None, homes),
            ]
        if name not in homes and (name.startswith("__") or "" not in homes):
            raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")
        home, new = homes.get(name) or homes[""]
        return getattr(import_module(home), new or name)

    vars(module)["__getattr__"] = find
    if "__all__" in vars(module):
        vars(module)["__all__"] = [*module.__all__, *filter(None, homes)]


class OldNames:
    """Finds and loads the modules of the table.

    A module that has only lost some names is loaded as usual first. One that is gone is made empty,
    and so is its package if that is gone too.
    """

    def __init__(self) -> None:
        self.moves = read_moves()

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: object = None
    ) -> ModuleSpec | None:
        is_package = any(old.startswith(f"{name}.") for old in self.moves)
        if name not in self.moves and not is_package:
            return None
        present = PathFinder.find_spec(name, path)
        if present and present.origin:
            if is_package:
                return None
            present.loader, present.loader_state = self, present.loader  # type: ignore[assignment]
            return present
        return ModuleSpec(name, self, is_package=is_package)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        if module.__spec__ and (usual := module.__spec__.loader_state):
            module.__spec__.loader = module.__loader__ = usual
            usual.exec_module(module)
        forward(module, self.moves.get(module.__name__, {}))


def keep_old_names() -> None:
    "Install the hook."
    sys.meta_path.insert(0, OldNames())
