"""The candidates of `vcss2 augment --distance`: every pair of sites, at its distance."""

import math
from cmath import isnan
from itertools import combinations

from vcss2.files.contents import Link, NxGraph
from vcss2.files.errors import FileError, shown
from vcss2.view.layout.given_coordinates import extent, known, spellings_of

RADIUS = 6371  # of the Earth, in kilometres
MOST_SITES = 2000  # which make two million pairs


def great_circle(a: complex, b: complex) -> float:
    "The kilometres between two points given as longitude and latitude, by the haversine formula."
    a, b = a * math.pi / 180, b * math.pi / 180
    across = math.cos(a.imag) * math.cos(b.imag) * math.sin((a - b).real / 2) ** 2
    return 2 * RADIUS * math.asin(min(1, math.sqrt(math.sin((a - b).imag / 2) ** 2 + across)))


def all_pairs(G: NxGraph, file: str) -> tuple[list[Link], str]:
    """Every pair, and the name of its attribute: `km`, to the metre, or `distance` in the plane.

    A site without coordinates is an error: a guess at its place would be a guess at the answer.
    """
    if len(G) > MOST_SITES:
        raise FileError(f"{file}: --distance takes up to {MOST_SITES:,} sites; use --candidates")
    points, globe, plane = spellings_of(G)
    z = max(globe, points, plane, key=lambda z: len(known(z)))
    for v in (v for v, at in zip(G, z, strict=True) if isnan(at)):
        cure = "give it longitude and latitude, or x and y, or use --candidates"
        raise FileError(f"{file}: {shown(G.nodes[v].get('label', v))} has no coordinates; {cure}")
    pairs = combinations(zip(G, z, strict=True), 2)
    if z is globe:
        return [(u, v, {"km": round(great_circle(a, b), 3)}) for (u, a), (v, b) in pairs], "km"
    places = 6 - math.floor(math.log10(abs(extent(z)) or 1)) if z else 0  # seven digits of the map
    links = [(u, v, {"distance": round(abs(a - b), max(0, places))}) for (u, a), (v, b) in pairs]
    return links, "distance"
