"""`xladdin runs`: list, cancel and clear background work."""

import datetime as dt
from typing import Annotated

import typer

from xladdin.errors import InputError

RunIds = Annotated[list[str] | None, typer.Argument(help="Their ids; all if left out.")]


def _list_by_default(context: typer.Context) -> None:
    """List, cancel and clear background work."""
    if context.invoked_subcommand is None:
        list_runs()


def list_runs() -> None:
    """List the runs of Excel, Python and the shell, the latest last."""
    from xladdin import runs, settings
    from xladdin.disk import home

    found = runs.listed()
    if not found:
        print(f"There are no runs in {home()}.")
        return
    width = max(len(run.run_id) for run in found)
    print(f"{'Run':<{width}}  {'State':<12}  {'MB':>8}  {'Last used':<16}  Note")
    for run in found:
        state, note = str(run.status.state), run.status.message
        if run.status.state is runs.State.RUNNING:
            state += f" {run.status.fraction:.0%}"
        elif run.status.state is runs.State.UNKNOWN:
            state, note = "no result", "it is computed again when it is needed."
        used = f"{dt.datetime.fromtimestamp(run.used):%Y-%m-%d %H:%M}"
        line = f"{run.run_id:<{width}}  {state:<12}  {run.bytes / 1e6:8.1f}  {used}  {note}"
        print(line.rstrip())
    total = sum(run.bytes for run in found) / 1e6
    print(f"{total:,.1f} of {settings.load().store_megabytes:,.0f} MB used in {home()}")


def cancel(run_ids: RunIds = None) -> None:
    """Stop queued and running runs, also those of Excel."""
    from xladdin import runs

    chosen = _known(run_ids) or [run.run_id for run in runs.listed()]
    # The queued go first, or each would start as the one before it is cancelled.
    chosen.sort(key=lambda run_id: runs.status(run_id).state is runs.State.RUNNING)
    cancelled = [run_id for run_id in chosen if runs.cancel(run_id)]
    print("\n".join(f"Cancelled {run_id}" for run_id in cancelled) or "No such run is under way.")


def clear(run_ids: RunIds = None) -> None:
    """Remove stored runs, except those under way. Their formulas compute them again."""
    from xladdin import runs

    gone = runs.clear(_known(run_ids) or None)
    megabytes = sum(run.bytes for run in gone) / 1e6
    print(f"Removed {len(gone)} run{'s' * (len(gone) != 1)}, {megabytes:,.1f} MB.")
    for run in runs.listed():
        if not run_ids or run.run_id in run_ids:
            why = run.status.state if run.status.state.active else "in use or read-only"
            print(f"Kept {run.run_id}, which is {why}.")


def _known(run_ids: list[str] | None) -> list[str]:
    from xladdin import runs

    stored = {run.run_id for run in runs.listed()}
    for run_id in run_ids or ():
        if run_id not in stored:
            raise InputError(f"there is no run '{run_id}'. 'xladdin runs' lists them.")
    return list(run_ids or ())


def register(app: typer.Typer) -> None:
    group = typer.Typer(callback=_list_by_default, invoke_without_command=True)
    group.command("list")(list_runs)
    group.command()(cancel)
    group.command()(clear)
    app.add_typer(group, name="runs")
