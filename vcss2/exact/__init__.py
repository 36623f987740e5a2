"""Find an optimum.

Exported from notebooks: edit those in nbs/.
"""
