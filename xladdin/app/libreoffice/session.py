"""A headless LibreOffice with a profile of its own, in which the add-in's VBA runs."""

import contextlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
import threading
import time
import uuid
from collections.abc import Iterator, Mapping, Sequence
from importlib import resources
from multiprocessing.connection import Listener
from pathlib import Path
from typing import Any

from xladdin.app.excel.backend import Backend
from xladdin.app.excel.cells import Area
from xladdin.errors import InputError
from xladdin.log import log_path, logger

_START_SECONDS = 120
_OUTPUT = "output.txt"
_SCRIPT = "vnd.sun.star.script:bridge.py$serve?language=Python&location=user"
_USUAL_PLACES = (
    r"C:\Program Files\LibreOffice\program\soffice.exe",
    "/Applications/LibreOffice.app/Contents/MacOS/soffice",
)
_INSTALL = "On Debian or Ubuntu, install libreoffice-calc and libreoffice-script-provider-python."
# Nothing is calculated while a workbook loads: its cells could not yet be asked where they lie.
_SETTINGS = """<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode"><value>1</value></prop></item></oor:items>"""


def find_libreoffice() -> str | None:
    return next(filter(None, map(shutil.which, ("soffice", "libreoffice", *_USUAL_PLACES))), None)


class Session:
    """One workbook is open at a time. Its formulas are answered here, by `backend`."""

    def __init__(self, channel: Any, folder: Path) -> None:
        self.backend = Backend()
        self._channel, self._folder = channel, folder

    def open(self, content: bytes, name: str, folder: Path) -> None:
        """A copy is opened; `folder` is where the workbook's relative paths start."""
        copy = self._folder / uuid.uuid4().hex / name
        copy.parent.mkdir()
        copy.write_bytes(content)
        self.command("open", copy.as_uri(), name, str(folder))

    def calculate(self) -> None:
        self.command("calculate")

    def read(self, areas: Sequence[Area]) -> list[list[list[object]]]:
        """Each area's rows, as Excel would hand them over."""
        return list(self.command("read", [(area.first.sheet, area.address) for area in areas]))

    def command(self, *order: object) -> Any:
        try:
            self._channel.send_bytes(json.dumps(order).encode())
            while (message := json.loads(self._channel.recv_bytes()))[0] == "ask":
                self._channel.send_bytes(json.dumps(self.backend.answer(*message[1])).encode())
        except (EOFError, OSError):
            said = (self._folder / _OUTPUT).read_text(errors="replace")[-4000:]
            logger().error("LibreOffice ended during '%s': %s", order[0], said)
            raise InputError(f"LibreOffice ended unexpectedly. See {log_path()}.") from None
        if message[0] == "failed":
            logger().error("LibreOffice could not %s: %s", order[0], message[1])
            raise InputError(f"LibreOffice could not {order[0]} the workbook. See {log_path()}.")
        return message[1]


@contextlib.contextmanager
def libreoffice(modules: Mapping[str, str]) -> Iterator[Session]:
    if (program := find_libreoffice()) is None:
        raise InputError(f"LibreOffice is needed for this, and was not found. {_INSTALL}")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch, Listener() as listener:
        process = _start(program, Path(scratch), str(listener.address))
        try:
            with _accept(listener, process) as channel:
                session = Session(channel, Path(scratch))
                session.command("install", modules)
                yield session
        finally:
            _stop(process)


def _start(program: str, folder: Path, address: str) -> "subprocess.Popen[bytes]":
    profile = folder / "profile"
    scripts = profile / "user" / "Scripts" / "python"
    scripts.mkdir(parents=True)
    (scripts / "bridge.py").write_bytes((resources.files(__package__) / "bridge.py").read_bytes())
    (profile / "user" / "registrymodifications.xcu").write_text(_SETTINGS)
    # LibreOffice's Python takes the first python3 on the PATH for its own installation.
    environment = {k: v for k, v in os.environ.items() if not k.startswith(("PYTHON", "VIRTUAL_"))}
    if sys.platform != "win32":
        environment["PATH"] = os.pathsep.join(["/usr/bin", "/bin", environment.get("PATH", "")])
    flags = ["--headless", "--norestore", f"-env:UserInstallation={profile.as_uri()}"]
    with (folder / _OUTPUT).open("wb") as output:
        return subprocess.Popen(
            [program, *flags, _SCRIPT],
            env={**environment, "XLADDIN_BRIDGE": address},
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            start_new_session=True,
        )


def _accept(listener: Listener, process: "subprocess.Popen[bytes]") -> Any:
    accepted: list[Any] = []

    def accept() -> None:
        with contextlib.suppress(OSError):
            accepted.append(listener.accept())

    waiter = threading.Thread(target=accept, daemon=True)
    waiter.start()
    deadline = time.monotonic() + _START_SECONDS
    while waiter.is_alive() and process.poll() is None and time.monotonic() < deadline:
        waiter.join(0.05)
    if not accepted:
        raise InputError(f"LibreOffice did not start, or cannot run Python scripts. {_INSTALL}")
    return accepted[0]


def _stop(process: "subprocess.Popen[bytes]") -> None:
    """The launcher is not LibreOffice itself, so its whole group is ended if it lingers."""
    try:
        process.wait(3)
    except subprocess.TimeoutExpired:
        if sys.platform == "win32":
            process.kill()
        else:
            os.killpg(process.pid, 9)
        process.wait()
