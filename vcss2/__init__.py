"""Few links that keep a network connected after any one vertex fails, with a proof of how few."""

__version__ = "0.1.0"
