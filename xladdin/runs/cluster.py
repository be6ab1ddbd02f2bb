"""Sending the parts of a run to a Dask scheduler. Loaded only where one is set."""

import time
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import CancelledError
from typing import Any

from xladdin.engine.work import Outcome, Part
from xladdin.errors import InputError
from xladdin.version import __version__

CONNECT_SECONDS = 3.0
WORKERLESS_SECONDS = 60.0
"""How long a scheduler may be without workers: enough for a killed one to be started again."""

_OR_LOCALLY = "or remove the setting scheduler (or XLADDIN_SCHEDULER) to compute on this machine."


def outcomes(
    scheduler: str, function: Callable[[Part], Outcome], parts: Mapping[int, Part]
) -> Iterator[tuple[int, Outcome]]:
    """Each part's index and outcome, as it finishes. Dask repeats the parts of a lost worker."""
    with _connect(scheduler) as client:
        try:
            futures = {
                client.submit(_compute, __version__, function, part, pure=False): index
                for index, part in parts.items()
            }
            while futures:
                for future in _finished(client, list(futures), scheduler):
                    yield futures.pop(future), future.result()
        except InputError:
            raise
        except Exception as error:
            if (message := _explained(error, scheduler, client.status == "running")) is None:
                raise
            raise InputError(message) from None


def _compute(version: str, function: Callable[[Part], Outcome], part: Part) -> Outcome:
    """Runs on a worker, whose own version is then `__version__`."""
    if version != __version__:
        raise InputError(
            f"a worker of the cluster has xladdin {__version__} and this machine has {version}, so "
            f"their numbers may differ. Install the same version on both, {_OR_LOCALLY}"
        )
    return function(part)


def _connect(scheduler: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "a Dask scheduler is set, but Dask is not installed. Run "
            f'pip install "xladdin[cluster]", {_OR_LOCALLY}'
        ) from None
    try:
        return Client(scheduler, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, RuntimeError):
        raise InputError(
            f"no Dask scheduler answered at {scheduler} within {CONNECT_SECONDS:g} seconds. "
            f"Start it or correct its address, {_OR_LOCALLY}"
        ) from None
    except (ValueError, TypeError) as error:
        raise InputError(
            f"'{scheduler}' cannot be used as the address of a Dask scheduler ({error}). "
            f"Write it like tcp://server:8786, {_OR_LOCALLY}"
        ) from None


def _finished(client: Any, futures: list[Any], scheduler: str) -> list[Any]:
    """Waits until some are done. Dask itself would wait for ever for a worker."""
    checked = last_worker_seen = time.monotonic()
    while not (done := [future for future in futures if future.done()]):
        time.sleep(0.01)
        if (now := time.monotonic()) - checked < 0.5:
            continue
        checked = now
        if client.status != "running":
            raise ConnectionError
        if client.nthreads():
            last_worker_seen = now
        elif now - last_worker_seen > WORKERLESS_SECONDS:
            raise InputError(
                f"the Dask scheduler at {scheduler} has had no worker for "
                f"{WORKERLESS_SECONDS:g} seconds. Start workers, {_OR_LOCALLY}"
            )
    return done


def _explained(error: Exception, scheduler: str, connected: bool) -> str | None:
    """What a failure of the cluster means to a user; None for a fault of the part itself."""
    from distributed import KilledWorker

    if isinstance(error, KilledWorker):
        return (
            f"the workers at {scheduler} died each time they took one part of the run, most likely "
            "for lack of memory. Give them more, or lower the option paths."
        )
    if not connected or isinstance(error, OSError | CancelledError):
        return (
            f"the connection to the Dask scheduler at {scheduler} was lost. The finished parts are "
            f"kept. Start it and ask for the run again, {_OR_LOCALLY}"
        )
    if isinstance(error, ImportError) or "deserializ" in str(error).lower():
        return (
            f"the Dask cluster at {scheduler} cannot load the work. Install xladdin {__version__} "
            f"for its scheduler and for every worker, {_OR_LOCALLY}"
        )
    return None
