from lcsviz.native import memory


def test_every_limit_stays_within_the_containers(tmp_path, monkeypatch):
    limit = tmp_path / "memory.max"
    monkeypatch.setattr(memory, "CONTAINER_LIMITS", [tmp_path / "missing", limit])
    limit.write_text("1000000\n")
    assert memory.total_memory() == memory.available_memory() == 1_000_000
    assert memory.default_memory_limit(runs=3) == 250_000
    assert [memory.usable_memory(asked) for asked in (None, 10, 1e12)] == [750_000, 10, 900_000]
    limit.write_text("max\n")
    assert memory.total_memory() > 1_000_000
