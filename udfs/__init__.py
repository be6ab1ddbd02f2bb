"""The formulas, one module per family. `call` runs one from Python.

Families load on first use, so that a new process answers its first formula quickly.
"""

from udfs.core.calling import call
from udfs.core.catalogue import find, formulas

__all__ = ["call", "find", "formulas"]
