"""Plane geometry on arrays, and graph drawing by stress majorization and pivot scaling."""

# A point is a complex number, so that turning is multiplying and mirroring is conjugating. The
# functions take whole arrays, which lets the layout judge hundreds of candidates in one call.

from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from vcss2.core.graphs import Edge

Array: TypeAlias = NDArray[Any]
TINY = 1e-9


def unit(z: Array) -> Array:
    "The direction of z; 1 where z has none."
    size = np.abs(z)
    return np.where(size > TINY, z / np.maximum(size, TINY), 1)


def gap(p: Array, a: Array, b: Array) -> Array:
    "The distance from the point p to the segment ab."
    along = b - a + TINY
    q = (p - a) * (1 / along)  # now the segment runs from 0 to 1
    distance: Array = np.abs(q - np.clip(q.real, 0, 1)) * np.abs(along)
    return distance


def crosses(a: Array, b: Array, c: Array, d: Array) -> Array:
    "Whether the segments ab and cd cross. To share an end is not to cross."
    ab, cd = np.conj(b - a), np.conj(d - c)
    splits_cd = ((c - a) * ab).imag * ((d - a) * ab).imag < -1e-4
    crossing: Array = splits_cd & (((a - c) * cd).imag * ((b - c) * cd).imag < -1e-4)
    return crossing


def polygon(k: int, side: float = 1) -> Array:
    "A regular polygon around 0, standing on a side."
    turns = (np.arange(k) + 0.5) / k - 0.25
    corners: Array = np.exp(2j * np.pi * turns) * side / (2 * np.sin(np.pi / k))
    return corners


def ends(edges: Iterable[Edge]) -> Array:
    "The first ends and the second ends, as two rows."
    return np.array(list(edges), dtype=int).reshape(-1, 2).T


def _matrix(n: int, lengths: dict[Edge, float]) -> "csr_array[Any]":
    u, v = ends(lengths).astype(np.int32)
    return csr_array((np.array(list(lengths.values()), dtype=float), (u, v)), shape=(n, n))


def distances(n: int, lengths: dict[Edge, float]) -> Array:
    "All shortest distances. Separate components count as a little further apart than any others."
    D: Array = dijkstra(_matrix(n, lengths), directed=False)
    D[np.isinf(D)] = 0.7 * D[np.isfinite(D)].max() + 1.5
    return D


def majorize(z: Array, D: Array, weight: Array, rounds: int) -> Array:
    """Lower the stress of each row of positions in z.

    A good drawing of a graph puts two vertices about as far apart as the shortest path between them
    is long. *Stress* is the weighted sum of the squared errors, and majorization (Gansner, Koren
    and North, 2004) lowers it with one matrix product a round.
    """
    n = len(D)
    inverse = np.linalg.inv(np.diag(weight.sum(1)) - weight + 1 / n)
    pull = (weight * D).astype(np.float32)
    for _ in range(rounds):
        single = z.astype(np.complex64)
        B = pull / (np.abs(single[:, :, None] - single[:, None, :]) + 1e-6)
        xy = np.stack([z.real, z.imag], axis=-1)
        xy = inverse @ (B.sum(-1, dtype=float)[..., None] * xy - B @ xy)
        z = xy[..., 0] + 1j * xy[..., 1]
    return z


def stress_weights(D: Array) -> Array:
    "Near pairs matter most."
    weight: Array = (D > 0) / np.maximum(D, TINY) ** 2
    return weight


def pivot_scaling(n: int, edges: Iterable[Edge], pivots: int = 30) -> Array:
    """Positions from the distances to a few pivots, in near-linear time.

    Majorization needs a start, and its matrices have n² entries. Pivot scaling (Brandes and Pich,
    2006) looks only at the distances from a few far-flung vertices. It gives the start, and for a
    large graph it gives the drawing.
    """
    A = _matrix(n, dict.fromkeys(edges, 1.0))
    rows: list[Array] = []
    nearest = np.full(n, np.inf)
    for _ in range(min(pivots, n)):
        rows.append(dijkstra(A, directed=False, indices=[int(nearest.argmax())])[0])
        nearest = np.minimum(nearest, rows[-1])
    D = np.array(rows)
    D[np.isinf(D)] = D[np.isfinite(D)].max() + 1
    C = D**2 - (D**2).mean(0)
    C -= C.mean(1, keepdims=True)
    _, axes = np.linalg.eigh(C @ C.T)
    x, y = axes[:, -1] @ C, axes[:, max(-2, -len(axes))] @ C
    x, y = (t / (np.linalg.norm(t) ** 0.5 + TINY) * (1 if t[0] <= 0 else -1) for t in (x, y))
    z = x + 1j * y
    u, v = A.nonzero()
    z /= np.abs(z[u] - z[v]).mean() + TINY if len(u) else 1
    # Twins have the same distances to all pivots; a small spiral parts them.
    parted: Array = z + 0.2 * np.exp(2.4j * np.arange(n)) * np.sqrt(np.arange(n) * 0.618 % 1)
    return parted


def spread(n: int, edges: Iterable[Edge]) -> Array:
    "Positions for a graph of any size, with edges about 1 long."
    edges = list(edges)
    if n < 2:
        return np.zeros(n, dtype=complex)
    z = pivot_scaling(n, edges)
    if n <= 1500:
        D = distances(n, dict.fromkeys(edges, 1.0))
        z = majorize(z[None], D, stress_weights(D), 100 if n <= 400 else 30)[0]
    return z
