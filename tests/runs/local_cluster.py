from contextlib import contextmanager

from dask import config
from distributed import LocalCluster


@contextmanager
def local_cluster(workers):
    """A Dask scheduler and its worker processes on loopback, set up as docs/cluster.md advises."""
    with (
        config.set({"distributed.nanny.pre-spawn-environ.MALLOC_TRIM_THRESHOLD_": None}),
        LocalCluster(
            host="127.0.0.1",
            scheduler_port=0,
            dashboard_address=None,
            n_workers=workers,
            threads_per_worker=1,
            silence_logs=50,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        ) as cluster,
    ):
        yield cluster
