"""Lemmas 13 to 20: merge the small components.

Exported from notebooks: edit those in nbs/.
"""
