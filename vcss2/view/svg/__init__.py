"""Paint a scene as SVG.

Plain Python: edit it here.
"""
