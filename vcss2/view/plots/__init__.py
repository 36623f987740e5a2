"""Draw with matplotlib.

Plain Python: edit it here.
"""
