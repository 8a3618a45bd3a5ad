"""The pool on a Dask cluster. Arguments and values travel with the calls, so no disk is shared.

Each Dask thread hands its calls to a child process, as a local pool does. A crashing instance
therefore never takes a Dask worker with it, and Dask repeats the calls of a worker that is lost.
"""

import logging
import math
import time
from collections.abc import Iterator
from concurrent.futures import CancelledError, Future
from contextlib import contextmanager, suppress
from typing import Any

from discovery.batch.pool import ProcessPool, end_children
from discovery.batch.worker import Crash, describe
from discovery.documents.extras import require_extra
from discovery.errors import InputError, quoted

_CONNECT_SECONDS = 10
_RECOUNT_SECONDS = 5


class _ClusterPool(ProcessPool):
    def __init__(self, client: Any, address: str) -> None:
        super().__init__(client.get_executor(pure=False), self._recent_thread_count)
        self._client = client
        self._address = address
        self._threads = 1
        self._counted_at = -math.inf

    def _recent_thread_count(self) -> int:
        if time.monotonic() > self._counted_at + _RECOUNT_SECONDS:
            self._threads = self._count_threads()
            self._counted_at = time.monotonic()
        return self._threads

    def _count_threads(self) -> int:
        try:
            threads = sum(self._client.nthreads().values())
        except Exception as error:  # a closed client raises a bare Exception
            raise self._lost() from error
        if not threads:
            logging.getLogger("discovery").warning("Waiting: the cluster has no workers.")
        return max(1, int(threads))

    def reply(self, future: "Future[bytes]") -> Any:
        from distributed import KilledWorker

        try:
            return super().reply(future)
        except KilledWorker:
            return Crash("each Dask worker that took it was lost")
        except (CancelledError, OSError) as error:
            raise self._lost() from error
        except Exception as error:
            raise InputError(
                f"the cluster cannot do the work ({describe(error)}); install the same release, "
                "with the extra `cluster`, on the scheduler and on every worker"
            ) from error

    def _lost(self) -> InputError:
        return InputError(
            f"the scheduler at {quoted(self._address)} no longer answers; run the same command "
            "again once it is back"
        )


@contextmanager
def cluster_pool(address: str) -> Iterator[ProcessPool]:
    distributed = require_extra("distributed", "cluster", "--scheduler")
    try:
        if not address:  # Dask would take this as the wish for a new cluster
            raise ValueError("the address is empty")
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(
            f"no Dask scheduler answers at {quoted(address)} ({error}); give the address that "
            "`dask scheduler` prints, such as tcp://HOST:8786"
        ) from None
    pool = _ClusterPool(client, address)
    try:
        yield pool
    finally:
        with suppress(Exception):  # the scheduler may be gone, which has been reported
            if client.status == "running":
                client.run(end_children, pool.run_name, on_error="ignore")
        with suppress(Exception):
            client.close()
