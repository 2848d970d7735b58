import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from treeround.progress import listener

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
COMMAND = [sys.executable, "-m", "treeround_cli"]


@pytest.fixture(scope="session")
def data():
    if not DATA.is_dir():
        pytest.skip("the public instances are not in ../shared/data")
    return DATA


def treeround(*arguments, stdin=b"", status=0, env=None, cwd=None):
    """Run the command line, and require an exit status."""
    environment = os.environ | {"PYTHONIOENCODING": "utf-8"} | (env or {})
    run = subprocess.run(
        [*COMMAND, *map(str, arguments)], input=stdin, capture_output=True, env=environment, cwd=cwd
    )
    run.stdout, run.stderr = run.stdout.decode(), run.stderr.decode()
    assert run.returncode == status, run.stderr
    return run


@pytest.fixture
def messages():
    """The progress messages of a test."""
    heard = []
    token = listener.set(heard.append)
    yield heard
    listener.reset(token)
