"""Which cells ask for which runs, so that editing a cell can cancel the run that it replaces."""

from collections import Counter, defaultdict

from xladdin.runs.store import Entry

# One formula may start several runs, which looks like a cell edited back and forth. A run that the
# same cell has come back to this often is therefore left alone.
_MOST_REPLACEMENTS = 2


class Wishes:
    def __init__(self) -> None:
        self._of_cell: defaultdict[str, set[Entry]] = defaultdict(set)
        self._replaced: Counter[tuple[str, Entry]] = Counter()

    def wanted(self, entry: Entry) -> bool:
        return any(entry in entries for entries in self._of_cell.values())

    def add(self, cell: str, entry: Entry) -> None:
        self._of_cell[cell].add(entry)

    def replace(self, cell: str, entry: Entry) -> list[Entry]:
        """The cell now asks for this run. Gives the runs that no cell asks for any more."""
        others = self._of_cell[cell] - {entry}
        old = {each for each in others if self._replaced[cell, each] < _MOST_REPLACEMENTS}
        self._replaced.update((cell, each) for each in old)
        self._of_cell[cell] = (others - old) | {entry}
        return [each for each in old if not self.wanted(each)]

    def release(self, prefix: str) -> list[Entry]:
        """Forget one cell, or all of a sheet or book: a prefix that ends in `!` or `]`."""
        many = prefix.endswith(("!", "]")) or not prefix
        cells = [c for c in self._of_cell if c == prefix or (many and c.startswith(prefix))]
        old = {entry for cell in cells for entry in self._of_cell.pop(cell)}
        return [entry for entry in old if not self.wanted(entry)]
