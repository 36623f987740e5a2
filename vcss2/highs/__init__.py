"""Linear and integer programs, solved by HiGHS in a child process.

Exported from notebooks: edit those in nbs/.
"""
