"""The densities of simulated samples, on classes that they share, for a chart."""

from collections.abc import Sequence

import numpy as np

from xladdin.engine.arrays import Floats, floats
from xladdin.engine.risk.measures import lower_quantile


def shared_classes(samples: Sequence[Floats], count: int) -> Floats:
    """The edges of equal classes that hold the body of most samples, whatever the wildest does."""
    low = float(np.quantile([lower_quantile(sample, 0.001) for sample in samples], 0.25))
    high = float(np.quantile([lower_quantile(sample, 0.999) for sample in samples], 0.75))
    margin = 0.0 if high - low > 1e-9 * abs(high) else max(abs(high), 1) / 2
    return floats(np.linspace(low - margin, high + margin, count + 1))


def shares(sample: Floats, edges: Floats) -> Floats:
    """Of all paths, so that they add up to less than one where a tail lies outside."""
    return floats(np.histogram(sample, edges)[0] / len(sample))
