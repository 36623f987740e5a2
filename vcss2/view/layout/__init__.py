"""Where vertices, edges, names and coins stand.

Plain Python: edit it here.
"""
