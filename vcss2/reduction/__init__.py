"""Lemma 5: cut a graph into structured pieces.

Exported from notebooks: edit those in nbs/.
"""
