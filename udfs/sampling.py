"""What every formula that reads a tail off paths says when they are too few."""


def thin_tail_warnings(paths: int, level: float) -> list[str]:
    thin = paths * (1 - level) < 10
    return [f"Fewer than ten of the {paths:,} paths lie beyond the level."] * thin
