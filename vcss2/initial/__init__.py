"""Lemmas 2 to 12: the cycle-restricted cover, and its canonical form.

Exported from notebooks: edit those in nbs/.
"""
