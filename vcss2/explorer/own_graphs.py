"""Pack a reader's graph and its places into a line of text, for an address or a browser's store."""

# The text is node-link JSON and a list of points, deflated and in URL-safe base 64. It may come
# from a stranger's link, so it is data only, and is read with the limits of any file.

import json
import zlib
from base64 import urlsafe_b64decode, urlsafe_b64encode

from vcss2.explorer.gallery import VertexPositions
from vcss2.files.contents import NxGraph
from vcss2.files.reading import read_bytes
from vcss2.files.writers import write_json

MOST_BYTES = 20_000_000


def pack(G: NxGraph, layout: VertexPositions) -> str:
    places = json.dumps([[(z.real, z.imag) for z in layout.points], layout.dodge, layout.rough])
    return (
        urlsafe_b64encode(zlib.compress(f"{places}\n{write_json(G)}".encode())).decode().rstrip("=")
    )


def unpack(text: str) -> tuple[NxGraph, VertexPositions]:
    try:
        data = zlib.decompressobj().decompress(urlsafe_b64decode(text + "=="), MOST_BYTES)
        places, _, graph = data.partition(b"\n")
        points, dodge, rough = json.loads(places)
        G, z = read_bytes(graph, "graph", "json"), [complex(float(x), float(y)) for x, y in points]
        if len(z) == len(G) and all(abs(p) < 1e6 for p in z):
            return G, VertexPositions(z, bool(dodge), bool(rough))
    except (ValueError, TypeError, RecursionError, zlib.error):
        pass
    raise ValueError("That graph cannot be read: its address or its copy is damaged or cut short.")
