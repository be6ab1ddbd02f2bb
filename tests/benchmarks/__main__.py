"""Prints every ratio, or those of the modules named: `python -m tests.benchmarks curves`."""

import importlib
import os
import platform
import sys
import tempfile
from pathlib import Path


def main(names):
    known = sorted(path.stem[len("bench_") :] for path in Path(__file__).parent.glob("bench_*.py"))
    if unknown := set(names) - set(known):
        sys.exit(f"No benchmark {', '.join(unknown)}. There are: {', '.join(known)}.")
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| Measured | Ours | Yardstick | Ratio | Target |\n|---|---|---|---|---|")
    missed = 0
    for name in names or known:
        for ratio in importlib.import_module(f"tests.benchmarks.bench_{name}").measure():
            target = "" if ratio.target is None else f"at most {ratio.target:.3g}"
            missed += not ratio.met
            print(
                f"| {ratio.what} | {ratio.ours:.3g} {ratio.unit}"
                f" | {ratio.yardstick:.3g} {ratio.unit}"
                f" | {ratio.value:.3g} | {target}{'' if ratio.met else ': **missed**'} |",
                flush=True,
            )
    return 1 if missed else 0


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ["XLADDIN_HOME"] = home
        sys.exit(main(sys.argv[1:]))
