"""The per-user store: one folder for each run, with its request, its status and its result."""

import json
import re
import zipfile
from dataclasses import asdict, dataclass
from enum import StrEnum
from pathlib import Path

from xladdin.disk import home, write_whole
from xladdin.runs.codec import Packed

FORMAT = 1
RUN_ID = re.compile(r"[a-z][a-z0-9-]*-[0-9a-f]{12}")


class State(StrEnum):
    UNKNOWN = "unknown"
    QUEUED = "queued"
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"
    CANCELLED = "cancelled"


@dataclass(frozen=True)
class Status:
    state: State
    fraction: float = 0.0
    message: str = ""


@dataclass(frozen=True)
class Entry:
    run_id: str

    @property
    def folder(self) -> Path:
        return home() / "runs" / f"v{FORMAT}" / self.run_id

    def has(self, name: str) -> bool:
        return (self.folder / f"{name}.npz").exists()

    def write(self, name: str, packed: Packed) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        write_whole(self.folder / f"{name}.npz", packed.to_bytes())

    def read(self, name: str) -> Packed | None:
        """None if it is missing or damaged; a damaged file is removed."""
        path = self.folder / f"{name}.npz"
        try:
            return Packed.from_bytes(path.read_bytes())
        except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile):
            path.unlink(missing_ok=True)
            return None

    def status(self) -> Status:
        if self.has("result"):
            return Status(State.DONE, 1.0)
        try:
            stored = json.loads((self.folder / "status.json").read_bytes())
            return Status(State(stored["state"]), stored["fraction"], stored["message"])
        except (OSError, ValueError, KeyError):
            return Status(State.UNKNOWN)

    def set_status(self, status: Status) -> None:
        write_whole(self.folder / "status.json", json.dumps(asdict(status)).encode())
