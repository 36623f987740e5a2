"""Read edge lists, CSV and TSV, whose layout must be worked out from their text.

Plain Python: edit it here.
"""
