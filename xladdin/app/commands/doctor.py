"""`xladdin doctor`: what is wrong with the set-up, and how to mend it."""

from collections import Counter

import typer


def doctor() -> None:
    """Check the set-up, call a formula as Excel would, and say how to mend what is wrong."""
    from xladdin.app.windows.diagnosis import diagnose
    from xladdin.app.windows.finding import Verdict

    count: Counter[Verdict] = Counter()
    for subject, finding in diagnose():
        count[finding.verdict] += 1
        print(f"{finding.verdict:<8} {subject:<10} {finding.seen}", flush=True)
        if finding.remedy:
            print(f"{'':<19} To mend: {finding.remedy}")
    print(f"\nProblems: {count[Verdict.PROBLEM]}. Warnings: {count[Verdict.WARNING]}.")
    if count[Verdict.PROBLEM]:
        raise typer.Exit(1)


def register(app: typer.Typer) -> None:
    app.command()(doctor)
