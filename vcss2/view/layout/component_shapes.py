"""Draw each component on its own: cycles as polygons, paths of bridges straight."""

# The proofs think of a cover as a few rigid things: cycles, and trees of blocks joined by bridges.
# So each component is drawn on its own first. The layout then moves it as a whole.

from collections import deque
from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

import networkx as nx
import numpy as np

from vcss2.core.graphs import Edge, edge
from vcss2.view.layout.stress import (
    Array,
    crosses,
    distances,
    ends,
    gap,
    majorize,
    polygon,
    stress_weights,
    unit,
)


def ring(k: int) -> Array:
    "The polygon for a cycle of k vertices."
    return polygon(k, 1.15 if k <= 4 else max(0.62, min(1.0, (6 / k) ** 0.5)))


def _untidiness(z: Array, edges: list[Edge]) -> Array:
    "For each row of positions: crossings, and vertices close to an edge."
    u, v = ends(edges)
    a, b = z[:, u, None], z[:, v, None]
    crossings = crosses(a, b, z[:, None, u], z[:, None, v]).sum((1, 2)) / 2
    mess: Array = crossings + 8 * np.maximum(0.35 - gap(z[:, None], a, b), 0).sum((1, 2))
    return mess


def block_shape(edges: list[Edge]) -> dict[int, complex]:
    """Positions around 0 for a block or a bridge.

    A cycle is a regular polygon. A long one gets shorter sides, to leave room for the small cycles,
    where the action is. A block that is more than a cycle is drawn by stress, unless a polygon with
    chords is tidier.
    """
    vertices = sorted({v for e in edges for v in e})
    k, number = len(vertices), {v: i for i, v in enumerate(vertices)}
    if k == 2:
        return dict(zip(vertices, (-0.45 + 0j, 0.45 + 0j), strict=True))
    local = sorted(edge(number[u], number[v]) for u, v in edges)
    longest = max(islice(nx.simple_cycles(nx.Graph(local)), 300), key=len)
    shapes = [ring(k)[np.argsort(longest)]] if len(longest) == k else []
    if len(local) > k:
        D = distances(k, dict.fromkeys(local, 0.95 if k <= 8 else 0.7))
        starts = np.random.default_rng(0).normal(size=(16, k, 2)) @ [1, 1j]
        shapes += list(majorize(starts, D, stress_weights(D), 60))
        shapes += _as_lens(k, local)
        if len(longest) < k:
            shapes.append(_with_ears_inside(k, local, longest))
    z = shapes[int((_untidiness(np.array(shapes), local) + 0.02 * np.arange(len(shapes))).argmin())]
    return dict(zip(vertices, z - z.mean(), strict=True))


def _as_lens(k: int, edges: list[Edge]) -> list[Array]:
    "If the block is a bundle of paths between two poles, such as K(2, 4): the paths side by side."
    H = nx.Graph(edges)
    poles = [v for v in H if H.degree[v] > 2]
    if len(poles) != 2:
        return []
    paths = sorted(nx.all_simple_paths(H, poles[0], poles[1]), key=len)
    paths = paths[::2][::-1] + paths[1::2]  # the shortest in the middle
    z, length = np.zeros(k, dtype=complex), max(1.9, 0.7 * (max(map(len, paths)) - 1))
    for i, P in enumerate(paths):
        t = np.linspace(0, 1, len(P))
        z[P] = length * t + 0.65j * (i - (len(paths) - 1) / 2) * np.sin(np.pi * t).round(9) ** 0.5
    return [z]


def _with_ears_inside(k: int, edges: list[Edge], cycle: list[int]) -> Array:
    "The cycle as a polygon, and each other vertex at the mean of its neighbours (Tutte)."
    u, v = ends(edges)
    A = np.zeros((k, k))
    A[u, v] = A[v, u] = -1
    A -= np.diag(A.sum(1))
    A[cycle] = np.eye(k)[cycle]
    fixed = np.zeros(k, dtype=complex)
    fixed[cycle] = 1.2 * ring(len(cycle))
    return np.linalg.solve(A, fixed)


class Hinge(NamedTuple):
    "A part that hangs on another at one vertex."

    vertex: int
    parent: list[int]
    part: list[int]
    beyond: list[int]  # all that moves with the part


class Shapes(NamedTuple):
    "Each component, drawn around 0."

    z: Array
    components: list[list[int]]
    blocks: list[list[int]]
    hinges: list[Hinge]


def _unfold(H: "nx.Graph[int]", parts: list[dict[int, complex]], z: Array) -> list[Hinge]:
    "Write the positions of one component into z, given the shapes of its blocks and bridges."
    root = max(parts, key=len)
    z[list(root)] = list(root.values())
    waiting, hinges = [part for part in parts if part is not root], []
    queue = deque([list(root)])
    while queue:
        parent = queue.popleft()
        for v in parent:
            children = [part for part in waiting if v in part]
            waiting = [part for part in waiting if v not in part]
            fan = 2 * np.pi / (len(children) + 1)
            for i, part in enumerate(children):
                outward = unit(z[v] - z[parent].mean()) * np.exp(1j * (fan * (i + 1) - np.pi))
                shape = np.array(list(part.values())) - part[v]
                z[list(part)] = z[v] + shape * outward / unit(shape.mean())
                queue.append(list(part))
                if H.degree[v] > 2:
                    start = next(u for u in part if u != v)
                    rest = nx.node_connected_component(nx.restricted_view(H, [v], []), start)
                    hinges.append(Hinge(v, parent, list(part), sorted(rest)))
    return hinges


def shapes_of(n: int, skeleton: Iterable[Edge]) -> Shapes:
    """The shapes of the components of these edges. A vertex on no cycle or bridge is left loose.

    Starting from the largest block, each further block or bridge points straight away from the one
    that it hangs on; several at one vertex fan out. Such a joint is a *hinge*: the layout may
    mirror or turn what hangs there. A vertex inside a path of bridges is no hinge, so the path
    stays straight.
    """
    H: nx.Graph[int] = nx.Graph(sorted(nx.k_core(nx.Graph(sorted(skeleton)), 2).edges))
    parts = [block_shape(sorted(B)) for B in nx.biconnected_component_edges(H)]
    components = sorted(map(sorted, nx.connected_components(H)))
    z, hinges = np.zeros(n, dtype=complex), []
    for C in components:
        hinges += _unfold(H, [part for part in parts if min(part) in C], z)
        z[C] -= z[C].mean()
    components += [[v] for v in range(n) if v not in H]
    return Shapes(z, components, [list(part) for part in parts if len(part) > 2], hinges)
