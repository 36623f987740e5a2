"""The command line.

Plain Python: edit it here.
"""
