"""Graphs and covers for the book, the explorer and the tests.

Exported from notebooks: edit those in nbs/.
"""
