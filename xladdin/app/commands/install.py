"""`xladdin install` and `xladdin uninstall`."""

from pathlib import Path
from typing import Annotated

import typer


def install(
    addin: Annotated[
        Path | None,
        typer.Option("--addin", help="A signed copy of the add-in, to install instead."),
    ] = None,
) -> None:
    """Set up the Excel add-in for this Windows user. Safe to repeat."""
    from xladdin.app.windows import installation

    for line in installation.install(addin):
        print(line)


def uninstall(
    purge: Annotated[
        bool, typer.Option("--purge", help="Remove stored runs, settings and logs too.")
    ] = False,
) -> None:
    """Remove the Excel add-in for this Windows user. Workbooks are not touched."""
    from xladdin.app.windows import installation

    for line in installation.uninstall(purge):
        print(line)


def register(app: typer.Typer) -> None:
    app.command()(install)
    app.command()(uninstall)
