"""The GARCH(1,1) benchmark of Fiorentini, Calzolari and Panattoni, on DEM/GBP returns."""

import numpy as np

PUBLISHED = [-0.00619041, 0.0107613, 0.153134, 0.805974]
"""The mean, omega, alpha and beta."""


def returns(data):
    return np.loadtxt(data / "benchmarks/dmbp.csv", delimiter=",", skiprows=1)[:, 0]
