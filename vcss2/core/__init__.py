"""Graphs, covers, credits and steps, and the driver that applies them.

Exported from notebooks: edit those in nbs/.
"""
