"""Tables as lists of rows, as formulas take and return them."""

import numpy as np


def turned(rows):
    return [list(column) for column in zip(*rows, strict=True)]


def rates(table):
    """The second column, below the header."""
    return np.array([row[1] for row in table[1:]])


def numbers(table, labels=1):
    """What lies below the header, and to the right of the columns of labels."""
    return np.array([row[labels:] for row in table[1:]], float)


def records(table):
    header, *rows = table
    return [dict(zip(header, row, strict=True)) for row in rows]
