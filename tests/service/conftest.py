import pytest

from service.running import Server


@pytest.fixture(scope="session")
def server():
    """Two workers and the default limits. A test that kills workers has a server of its own."""
    with Server("--workers", 2) as running:
        yield running


@pytest.fixture(scope="session")
def narrow_server():
    """One worker, which a test may kill, and a queue of two. Its environment asks for threads."""
    with Server("--queue-size", 2, OPENBLAS_NUM_THREADS="2", OMP_NUM_THREADS="2") as running:
        yield running


@pytest.fixture
def client(server):
    with server.client() as connected:
        yield connected
