"""A real Dask scheduler and two workers, each a process of its own, on loopback."""

import json
import socket
import subprocess
import sys

import pytest

from discovery.batch import cluster

pytest.importorskip("distributed")

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
OWN = (
    "import discovery\ndef mine(instance): return discovery.solve(instance, solver='token-subsets')"
)


def start_cluster(rig):
    """The workers run in another folder, where the batch's paths mean nothing."""
    elsewhere, announcement = rig.folder / "elsewhere", rig.folder / "scheduler.json"
    elsewhere.mkdir()
    flags = [*LOOPBACK, "--port", "0", "--scheduler-file", announcement]
    scheduler = rig.start("distributed.cli.dask_scheduler", *flags, cwd=elsewhere)
    text = rig.wait_for(lambda: announcement.exists() and announcement.read_text())
    address = json.loads(text)["address"]
    flags = [address, *LOOPBACK, "--no-nanny", "--nthreads", "1", "--local-directory", elsewhere]
    workers = [rig.start("distributed.cli.dask_worker", *flags, cwd=elsewhere) for _ in range(2)]
    return address, scheduler, workers


def test_a_cluster_does_the_work_though_a_worker_is_killed(rig):
    names = ["a", "dies", "waits", "x", "y", "z"]
    for cost, name in enumerate(names):
        rig.instance(f"{name}.json", cost)
    address, scheduler, workers = start_cluster(rig)
    batch = rig.start("discovery", *rig.arguments("--scheduler", address))
    child, worker = rig.waiting()
    assert worker.pid in [started.pid for started in workers]
    worker.kill()
    rig.wait_for_end(child)
    (rig.folder / "go").touch()
    assert batch.wait(180) == 1
    assert rig.column("status") == ["optimal", "crashed", *["optimal"] * 4]
    assert rig.results() == {f"{n}.result.json": c for c, n in enumerate(names) if n != "dies"}
    assert rig.solved().count("waits") == 2
    assert [started.poll() for started in workers].count(None) == 1

    (rig.folder / "own.py").write_text(OWN)
    flags = ["crosscheck", "--random", "4", "--solver", "brute-force", "--scheduler", address]
    agreeing = rig.start("discovery", *flags, "--callable", "own.py:mine", stdout=subprocess.PIPE)
    assert b"No disagreement on 4 instances." in agreeing.communicate(timeout=180)[0]

    (rig.folder / "go").unlink()
    rig.instance("waits.json", 9)
    solves = len(rig.solved())
    batch = rig.start("discovery", *rig.arguments("--scheduler", address), stderr=subprocess.PIPE)
    rig.wait_for(lambda: len(rig.solved()) == solves + 2)
    scheduler.kill()
    assert b"no longer answers" in batch.communicate(timeout=180)[1]
    assert batch.returncode == 2
    assert rig.log("strays") == []


def test_an_address_with_no_scheduler_is_named(rig, monkeypatch, capsys):
    rig.instance("a.json")
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        assert rig.batch("--scheduler", address) == 2
    assert f"no Dask scheduler answers at '{address}'" in capsys.readouterr().err


def test_without_dask_the_extra_is_named(rig, monkeypatch, capsys):
    rig.instance("a.json")
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert rig.batch("--scheduler", "") == 2
    assert 'pip install ".[cluster]"' in capsys.readouterr().err
