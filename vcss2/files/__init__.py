"""Read and write networks.

One rule holds throughout: read a file right, or refuse it and say why. A certificate for a misread
graph is worse than no answer. Bytes become text (`decoding`), the format is recognised
(`detection`), its reader lists the `contents` (`formats`, `tables`), and `merging` makes the graph.

Plain Python: edit it here.
"""
