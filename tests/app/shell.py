from typer.testing import CliRunner

from xladdin.app.cli import application


def command(*arguments):
    """Runs a command of xladdin in this process. An InputError is raised, and not printed."""
    return CliRunner().invoke(application(), arguments, catch_exceptions=False)
