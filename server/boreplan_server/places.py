"""The places in the queue. A call that only waits for its caller keeps one while nobody else needs it."""

import asyncio
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, contextmanager

from grpc import StatusCode

from boreplan_server.failures import Failure

_GRACE_S = 2  # a caller that is merely sending or reading is heard within this
_LOOK_S = 0.05


class Place:
    """Times out once the call has had no work in hand, and its caller has read nothing, for `seconds`."""

    def __init__(self, timeout: asyncio.Timeout, seconds: float) -> None:
        self._timeout, self._seconds = timeout, seconds
        self._jobs = 0
        self.silent_since: float | None = None
        self.open = True
        self.heard()

    def heard(self) -> None:
        self.silent_since = None if self._jobs else _now()
        if self.open and not self._timeout.expired():
            self._timeout.reschedule(None if self._jobs else _now() + self._seconds)

    @contextmanager
    def working(self) -> Iterator[None]:
        self._jobs += 1
        self.heard()
        try:
            yield
        finally:
            self._jobs -= 1
            self.heard()

    def give_up(self) -> None:
        self.open = False
        if not self._timeout.expired():
            self._timeout.reschedule(_now())


class Places:
    def __init__(self, capacity: int, seconds: float) -> None:
        self._capacity, self._seconds = capacity, seconds
        self._taken: set[Place] = set()
        self._empty = asyncio.Event()
        self._empty.set()

    async def drained(self) -> None:
        await self._empty.wait()

    @asynccontextmanager
    async def taken(self) -> AsyncIterator[Place]:
        await self._make_room()
        try:
            async with asyncio.timeout(None) as timeout:
                self._taken.add(place := Place(timeout, self._seconds))
                self._empty.clear()
                yield place
        except TimeoutError:
            if place.open:
                reason = f"this server waits {self._seconds:g} s for a caller to send or read (--max-seconds)"
                raise Failure(StatusCode.DEADLINE_EXCEEDED, reason) from None
            reason = "this call was neither sending nor reading, and another needed its place; try again"
            raise Failure(StatusCode.UNAVAILABLE, reason) from None
        finally:
            place.open = False
            self._taken.discard(place)
            if not self._taken:
                self._empty.set()

    async def _make_room(self) -> None:
        """In a full queue, the call that was silent longest gives way, unless its caller speaks in time."""
        arrived = _now()
        while len(self._taken) >= self._capacity:
            silent = {
                place: since
                for place in self._taken
                if (since := place.silent_since) is not None and since <= arrived
            }
            if not silent:
                reason = "every worker is busy and the queue is full; try later"
                raise Failure(StatusCode.RESOURCE_EXHAUSTED, reason)
            longest = min(silent, key=silent.__getitem__)
            if _now() - silent[longest] < _GRACE_S:
                await asyncio.sleep(_LOOK_S)
            else:
                longest.give_up()
                self._taken.remove(longest)


def _now() -> float:
    return asyncio.get_running_loop().time()
