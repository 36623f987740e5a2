"""The explorer: step through a run. Its front end is in web/src.

Plain Python: edit it here.
"""
