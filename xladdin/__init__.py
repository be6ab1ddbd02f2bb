"""Stressed curves, scenario losses and capital for actuarial desks."""

from xladdin.errors import FitError, InputError
from xladdin.version import __version__

__all__ = ["FitError", "InputError", "__version__"]
