"""A stand-in that was never written."""

raise NotImplementedError
