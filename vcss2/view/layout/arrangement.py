"""Move, turn and mirror the components, by a random search, so that a step's edges are short."""

# Each component has its shape. What is left to choose is where it lies, how it is turned, and
# whether it is mirrored. We make a few hundred rough arrangements at once, judge them all, and
# refine the best. The random numbers are seeded, so a graph always gets the same picture.

from collections.abc import Iterable, Mapping
from itertools import combinations

import numpy as np

from vcss2.core.graphs import Edge
from vcss2.view.layout.component_shapes import Hinge, Shapes, shapes_of
from vcss2.view.layout.stress import (
    Array,
    crosses,
    distances,
    ends,
    gap,
    majorize,
    spread,
    stress_weights,
    unit,
)

ASPECT = 1.3  # of a panel: width over height
SEARCH_LIMIT = 64  # vertices; a larger graph is drawn by stress alone


def _bend(z: Array, hinge: Hinge) -> Array:
    "The angle by which a hinge departs from straight."
    v, parent, part, _ = hinge
    turn = (z[..., part].mean(-1) - z[..., v]) * np.conj(z[..., v] - z[..., parent].mean(-1))
    angle: Array = np.abs(np.angle(turn))
    return angle


class Judge:
    """Gives a penalty to each row of positions.

    Each edge has a *weight*: 1 if the reader must follow it, and little if it is only background.
    Overlap is judged on discs, one around each block and one around each vertex outside the blocks.
    """

    def __init__(self, shapes: Shapes, weights: Mapping[Edge, float]) -> None:
        n = len(shapes.z)
        self.shapes = shapes
        self.u, self.v = ends(weights)
        self.weight = np.array(list(weights.values()))
        self.owner = np.zeros(n, dtype=int)
        for i, C in enumerate(shapes.components):
            self.owner[C] = i
        inside = np.array([any(u in B and v in B for B in shapes.blocks) for u, v in weights], bool)
        self.loose = ~inside  # the edges whose look depends on the arrangement

        in_block = {v for B in shapes.blocks for v in B}
        discs = shapes.blocks + [[v] for v in range(n) if v not in in_block]
        self.centre = np.array([np.isin(range(n), B) / len(B) for B in discs]).T
        radius = np.array([np.abs(shapes.z[B] - shapes.z[B].mean()).max() for B in discs])
        self.disc_owner = self.owner[[B[0] for B in discs]]
        apart = self.disc_owner[:, None] != self.disc_owner
        touching = np.array([[bool({*A} & {*B}) for A in discs] for B in discs])
        reach = radius[:, None] + radius
        self.room = np.where(touching, 0.85 * reach, reach + np.where(apart, 0.85, 0.55))
        np.fill_diagonal(self.room, 0)

        e, f = np.triu_indices(len(weights), 1)
        ends_e, ends_f = np.array([self.u[e], self.v[e]]), np.array([self.u[f], self.v[f]])
        matters = (self.loose[e] | self.loose[f]) & (ends_e[:, None] != ends_f).all((0, 1))
        self.e, self.f = e[matters], f[matters]
        self.g, self.w = np.nonzero(
            self.loose[:, None] & (self.u[:, None] != range(n)) & (self.v[:, None] != range(n))
        )

    def __call__(self, z: Array) -> Array:
        z = z.astype(np.complex64)
        a, b, e, f, weight = z[:, self.u], z[:, self.v], self.e, self.f, self.weight
        crossings = crosses(a[:, e], b[:, e], a[:, f], b[:, f]) @ (weight[e] * weight[f])
        grazing = np.maximum(0.33 - gap(z[:, self.w], a[:, self.g], b[:, self.g]), 0)
        length = np.maximum(np.abs(a - b), 1.1)
        centres = z @ self.centre
        overlap = np.maximum(self.room - np.abs(centres[:, :, None] - centres[:, None]), 0)
        penalty: Array = (
            4 * crossings
            + 6 * grazing @ weight[self.g]
            + (0.4 * length + 0.08 * length**2) @ (weight * self.loose)
            + 8 * (overlap + overlap**2).sum((1, 2))
            + 1.2 * np.maximum(np.ptp(z.real, axis=1), ASPECT * np.ptp(z.imag, axis=1))
        )
        for hinge in self.shapes.hinges:
            penalty += 1.5 * np.abs(_bend(z, hinge) - _bend(self.shapes.z, hinge))
        return penalty


def _mirrored(z: Array, origin: Array, direction: Array) -> Array:
    mirrored: Array = origin + np.conj((z - origin) / direction) * direction
    return mirrored


def _scatter(judge: Judge, rng: np.random.Generator, count: int) -> Array:
    """For a cover: scatter the components, mirror each component and hinge by the toss of a coin,
    and let the edges pull while the discs push. If many vertices are on no chosen cycle, as in
    the reduction, stress does better. It is told to keep the shapes, and they are then made
    exact.
    """
    shapes, owner = judge.shapes, judge.owner
    z = np.tile(shapes.z, (count, 1))
    for v, _, part, beyond in shapes.hinges:
        axis = unit(z[:, part].mean(1) - z[:, v])[:, None]
        flipped = _mirrored(z[:, beyond], z[:, [v]], axis)
        z[:, beyond] = np.where(rng.random((count, 1)) < 0.5, flipped, z[:, beyond])
    k = len(shapes.components)
    z = np.where((rng.random((count, k)) < 0.5)[:, owner], z.conj(), z)
    z *= np.exp(2j * np.pi * rng.random((count, k)))[:, owner]
    scattered: Array = z + (rng.normal(size=(count, k, 2)) @ [3, 3j])[:, owner]
    return scattered


def _settle(judge: Judge, z: Array) -> Array:
    "Move the components as rigid bodies, pulled by the edges between them and pushed by the discs."
    n, owner = z.shape[1], judge.owner
    member = np.eye(owner.max() + 1)[owner]
    between = owner[judge.u] != owner[judge.v]
    incidence = (np.eye(n)[judge.v] - np.eye(n)[judge.u])[between]
    weight = judge.weight[between]
    room = judge.room * (judge.disc_owner[:, None] != judge.disc_owner)
    stiffness = np.abs(incidence).T @ weight @ member + 0.3
    for push in np.linspace(0.5, 3, 50):
        along = z @ incidence.T
        force = -(weight * (along - unit(along))) @ incidence
        centres = z @ judge.centre
        apart = centres[:, :, None] - centres[:, None]
        size = np.abs(apart) + 1e-6
        force += push * (np.maximum(room / size - 1, 0) * apart).sum(2) @ judge.centre.T
        force -= 0.02 * (z.real + 2j * z.imag)
        middle = (z @ member / member.sum(0))[:, owner]
        arm = z - middle
        torque = (force * arm.conj()).imag @ member
        inertia = np.abs(arm) ** 2 @ member / member.sum(0) + 0.1
        turn = np.clip(0.5 * torque / (inertia * (stiffness + 0.3 * push)), -0.5, 0.5)
        shift = 0.6 * force @ member / (stiffness + push)
        z = middle + shift[:, owner] + arm * np.exp(1j * turn)[:, owner]
    return z


def _by_stress(judge: Judge, rng: np.random.Generator, count: int) -> Array:
    shapes, n = judge.shapes, len(judge.owner)
    lengths = {(int(u), int(v)): 1.25 for u, v in zip(judge.u, judge.v, strict=True)}
    rigid = [C for C in shapes.components if len(C) > 1]
    for C in rigid:
        lengths |= {(u, v): abs(shapes.z[u] - shapes.z[v]) + 1e-3 for u, v in combinations(C, 2)}
    D = distances(n, lengths)
    weight = stress_weights(D)
    starts = rng.normal(size=(count, n, 2)) @ [1, 1j]
    starts[0] = spread(n, lengths)
    z = majorize(starts, D, weight, 40)
    z = majorize(z, D, weight * np.where(judge.owner[:, None] == judge.owner, 8, 1), 40)
    for C in rigid:
        middle = z[:, C].mean(1, keepdims=True)
        straight, mirror = (
            (z[:, C] - middle) @ s.conj() for s in (shapes.z[C], shapes.z[C].conj())
        )
        z[:, C] = middle + np.where(
            (abs(straight) >= abs(mirror))[:, None],
            np.outer(unit(straight), shapes.z[C]),
            np.outer(unit(mirror), shapes.z[C].conj()),
        )
    return z


def _refine(judge: Judge, z: Array, rng: np.random.Generator, rounds: int, tether: float) -> Array:
    """Improve each row of z.

    Each round takes one component or hinge, tries a batch of small moves on it, and keeps the best.
    A *tether* makes moves cost something, so that a symmetric drawing is spoilt only for a real
    gain.
    """
    components, hinges = judge.shapes.components, judge.shapes.hinges
    start, tries = z[:, None], 20
    for turn in range(rounds):
        trial = np.repeat(z[:, None], tries, axis=1)
        moved = trial[:, 1:]  # the first try is to stay
        size = (len(z), tries - 1, 1)
        i = turn % (len(components) + len(hinges))
        if i < len(components):
            C = components[i]
            origin = moved[..., C].mean(-1, keepdims=True)
            reach = rng.choice([0.03, 0.1, 0.3, 0.8], size)
            angle, shift = reach * rng.normal(size=size), rng.normal(size=(*size, 2)) @ [1, 1j]
            axis, shift = np.exp(2j * np.pi * rng.random(size)), reach * shift
        else:
            v, _, part, C = hinges[i - len(components)]
            origin, shift = moved[..., [v]], np.zeros(size)
            angle = rng.integers(-3, 4, size) * np.pi / 6
            axis = unit(moved[..., part].mean(-1, keepdims=True) - origin)
        flipped = _mirrored(moved[..., C], origin, axis)
        points = np.where(rng.random(size) < 0.3, flipped, moved[..., C])
        moved[..., C] = origin + shift + (points - origin) * np.exp(1j * angle)
        penalty = judge(trial.reshape(len(z) * tries, -1)).reshape(len(z), tries)
        penalty += tether * np.abs(trial - start).sum(-1)
        z = trial[range(len(z)), penalty.round(3).argmin(1)]
    return z


def upright(z: Array, edges: Iterable[Edge], flow: Edge | None = None) -> Array:
    "Turn a drawing to fill a panel, with many of these edges level and `flow` pointing right."
    u, v = ends(edges)
    directions = unit(z[u] - z[v])
    turns = np.concatenate([directions[:200].conj(), np.exp(1j * np.pi * np.arange(36) / 36)])
    turned = np.outer(turns, z - z.mean())
    size = np.maximum(np.ptp(turned.real, axis=1), ASPECT * np.ptp(turned.imag, axis=1))
    level = (np.abs(np.outer(turns, directions).imag) < 1e-6).sum(1)
    size *= 1 - np.array([0, 0.04, 0.07, 0.2, 0.3])[np.minimum(level, 4)]
    across = unit(turned[:, flow[1]] - turned[:, flow[0]]).real if flow else np.ones(len(turns))
    i = (size * (1.25 - 0.25 * np.abs(across))).round(4).argmin()
    best: Array = turned[i] if across[i] >= 0 else -turned[i].conj()
    return best


def arrange(
    n: int, skeleton: Iterable[Edge], weights: Mapping[Edge, float], flow: Edge | None = None
) -> Array:
    "Positions for n vertices: the skeleton in its shapes, and heavy edges short and uncrossed."
    skeleton = sorted(skeleton)
    if not 2 < n <= SEARCH_LIMIT or not 0 < len(weights) <= 3 * SEARCH_LIMIT:
        return upright(spread(n, weights), []) if 1 < n < 5000 else spread(n, weights)
    rng = np.random.default_rng(0)
    judge = Judge(shapes_of(n, skeleton), weights)
    movers = len(judge.shapes.components) + len(judge.shapes.hinges)
    if sum(len(C) == 1 for C in judge.shapes.components) > n / 4:
        z = np.array([upright(row, []) for row in _by_stress(judge, rng, 16)])
        z = _refine(judge, z[[judge(z).round(3).argmin()]], rng, 2 * movers, tether=2.5)
    else:
        z = _settle(judge, _scatter(judge, rng, 300))
        for keep, rounds in ((10, movers), (3, 3 * movers), (1, 6 * movers)):
            best = judge(z).round(3).argsort(kind="stable")[:keep]
            z = _refine(judge, z[best], rng, rounds, tether=0)
    return upright(z[0], skeleton or weights, flow)
