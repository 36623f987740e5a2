"""The 4/3 algorithm, and three classics to compare with.

Exported from notebooks: edit those in nbs/.
"""
