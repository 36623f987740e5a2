"""Show that no answer is smaller.

Exported from notebooks: edit those in nbs/.
"""
