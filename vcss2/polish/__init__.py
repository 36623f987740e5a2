"""Make an answer smaller, by local search.

Exported from notebooks: edit those in nbs/.
"""
