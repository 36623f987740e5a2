"""Lemma 7 and Theorem 1: all the lemmas in a row, on each block.

Exported from notebooks: edit those in nbs/.
"""
