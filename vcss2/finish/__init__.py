"""Lemma 11: make one block of a cover without small components.

Exported from notebooks: edit those in nbs/.
"""
