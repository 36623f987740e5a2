"""The public functions: the caller's labels and weights in, a `Solution` out.

Exported from notebooks: edit those in nbs/.
"""
