"""Spreads independent pieces of work over this machine's cores, or over a Dask cluster.

The caller fixes the pieces and their random numbers, and each runs on one thread wherever it is.
So where it runs, and beside what, changes no bit of any result.
"""

import io
import math
import pickle
import sys
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache
from types import FunctionType
from typing import Any, TypeVar, cast

from sapreport._version import __version__
from sapreport.errors import SapreportError

Piece = TypeVar("Piece")
Answer = TypeVar("Answer")
Outcome = tuple[list[Any], Exception | None]
"""A batch's answers, up to the error that stopped it if one did."""
Outcomes = Generator[Outcome, None, None]

# Seconds of work that repay starting processes, and sending it to those already started.
_WORTH_STARTING, _WORTH_SENDING = 6.0, 1.0
_SECONDS_TO_JUDGE = 0.25
_SECONDS_TO_ANSWER = 10.0
_BATCHES_A_WORKER = 4
_INSTALLED_EVERYWHERE = {"sapreport", "numpy", "scipy", "pydantic", *sys.stdlib_module_names}


@dataclass
class _Workers:
    jobs: int | None = None
    client: Any = None
    started: bool = False


_workers: ContextVar[_Workers | None] = ContextVar("workers", default=None)


@contextmanager
def workers(jobs: int | None = None, scheduler: str | None = None) -> Iterator[None]:
    """Choose where `spread` runs: in `jobs` processes, or on the cluster of a Dask `scheduler`.

    With neither, it uses every core for work that is long enough to gain by it.
    """
    if jobs is not None and jobs < 1:
        raise SapreportError(f"The number of jobs is {jobs}. Choose a whole number, 1 or more.")
    if jobs is not None and scheduler is not None:
        raise SapreportError("A cluster has its own workers. Give --jobs or --scheduler, not both.")
    client = None if scheduler is None else _connect(scheduler)
    token = _workers.set(_Workers(jobs, client))
    try:
        yield
    finally:
        _workers.reset(token)
        if client is not None:
            client.close()


def spread(function: Callable[[Piece], Answer], pieces: Sequence[Piece]) -> Iterator[Answer]:
    """The function's answer for each piece, in order. The first error in that order is raised.

    The function must change nothing that outlives it, since it may be given copies. Work that
    holds anything which workers could not import, such as a plugin's class, stays in this process.
    """
    chosen, done, spent = _workers.get() or _Workers(), 0, 0.0
    may_leave = chosen.jobs != 1
    while done < len(pieces):
        if may_leave and _should_leave(chosen, len(pieces) - done, done, spent):
            may_leave = False
            if (outcomes := _elsewhere(chosen, function, pieces[done:])) is not None:
                yield from _answers(outcomes)
                return
        with _libraries().limit(limits=1), workers(jobs=1):
            start = time.perf_counter()
            answer = function(pieces[done])
        # The first piece may also pay for imports, so it says little about the others.
        done, spent = done + 1, spent + (time.perf_counter() - start) * bool(done)
        yield answer


def _answers(outcomes: Outcomes) -> Iterator[Any]:
    with closing(outcomes):  # so that an error stops the rest of the work at once
        for answers, error in outcomes:
            yield from answers
            if error is not None:
                raise error


def _should_leave(chosen: _Workers, left: int, done: int, spent: float) -> bool:
    if left < 2:
        return False
    if chosen.jobs or chosen.client:
        return True
    worth = _WORTH_SENDING if chosen.started else _WORTH_STARTING
    return spent > _SECONDS_TO_JUDGE and spent / (done - 1) * left > worth


@cache
def _libraries() -> Any:
    """The thread pools of linear algebra, whose sums depend on how many threads share them."""
    import scipy.linalg  # noqa: F401 (it has a pool of its own, which is found only once loaded)
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


class _Packer(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        is_code = isinstance(value, type | FunctionType)
        if is_code and value.__module__.partition(".")[0] not in _INSTALLED_EVERYWHERE:
            raise pickle.PicklingError(f"workers may not have {value.__module__}")
        return NotImplemented


def _packed(value: object) -> bytes:
    _Packer(stream := io.BytesIO()).dump(value)
    return stream.getvalue()


def _elsewhere(
    chosen: _Workers, function: Callable[[Any], Any], pieces: Sequence[Any]
) -> Outcomes | None:
    """The outcomes of batches of the pieces, or None if they have to stay here."""
    import joblib

    cluster = chosen.client
    count = len(cluster.nthreads()) if cluster else chosen.jobs or joblib.cpu_count()
    if count == 1 and not cluster:
        return None
    size = math.ceil(len(pieces) / (max(count, 1) * _BATCHES_A_WORKER))
    try:
        shared = _packed(function)
        batches = [_packed(pieces[at : at + size]) for at in range(0, len(pieces), size)]
    except (pickle.PicklingError, AttributeError, TypeError):  # pickle raises all three
        return None
    chosen.started = True
    if cluster:
        return _on_cluster(cluster, shared, batches)
    run = joblib.Parallel(count, backend="loky", return_as="generator")
    return _quietly(run(joblib.delayed(_run_batch)(shared, batch) for batch in batches))


def _quietly(outcomes: Any) -> Outcomes:
    """joblib's outcomes, without its warning that those after an error were not used."""
    import warnings
    from concurrent.futures import BrokenExecutor

    try:
        for outcome in outcomes:  # noqa: UP028 (`yield from` would close it, with the warning)
            yield outcome
    except BrokenExecutor:
        raise SapreportError(
            "A worker process was stopped, perhaps for lack of memory. Try fewer with --jobs."
        ) from None
    finally:
        with warnings.catch_warnings(action="ignore"):
            outcomes.close()


def _run_batch(shared: bytes, batch: bytes) -> Outcome:
    _libraries().limit(limits=1)  # for good, as another thread of a Dask worker may be at work
    function, answers = pickle.loads(shared), []
    try:
        with workers(jobs=1):
            for piece in pickle.loads(batch):
                answers.append(function(piece))
    except Exception as error:
        return answers, error
    return answers, None


def _connect(address: str) -> Any:
    """A client of a cluster whose workers all have this version of sapreport."""
    try:
        from distributed import Client
    except ImportError:
        raise SapreportError(
            "--scheduler needs Dask. Install it with: pip install 'sapreport[dask]'"
        ) from None
    try:
        if not address.strip():
            raise ValueError("it is blank")
        client = cast(Any, Client)(address, timeout=_SECONDS_TO_ANSWER, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise SapreportError(
            f"No Dask scheduler answered at '{address}' ({error}). Check that it is running, and "
            "that the address is like tcp://HOST:8786."
        ) from None
    if fault := _fault(client):
        client.close()
        raise SapreportError(f"The Dask cluster at '{address}' {fault}.")
    return client


def _fault(client: Any) -> str:
    try:
        client.wait_for_workers(1, timeout=_SECONDS_TO_ANSWER)
    except TimeoutError:
        return "has no workers. Start some with `dask worker`"
    try:
        versions = set(client.run(_version).values())
    except (ImportError, AttributeError):
        versions = set()
    if versions != {__version__}:
        return f"has workers without sapreport {__version__}. Install that version on each"
    return ""


def _version() -> str:
    return __version__


def _on_cluster(client: Any, shared: bytes, batches: list[bytes]) -> Outcomes:
    from concurrent.futures import CancelledError

    from distributed import KilledWorker

    try:
        sent, *own = client.scatter([shared, *batches], hash=False, timeout=_SECONDS_TO_ANSWER)
        futures = [client.submit(_run_batch, sent, batch, pure=False) for batch in own]
        yield from (future.result() for future in futures)
    except (OSError, CancelledError, KilledWorker) as error:
        raise SapreportError(
            f"The Dask cluster failed during the work ({error}). Check it, and run this again."
        ) from None
