"""What every room may use: messages, progress and the garbage collector.

Plain Python: edit it here.
"""
