"""One reader for each format that has a specification.

Plain Python: edit it here.
"""
