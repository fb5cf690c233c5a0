"""What the map sends and says, held to the diagram that it is about."""

import base64
import io
import json
import random
import re
import zlib
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from lcsviz.cli import main
from lcsviz.engine import compile_diagram
from lcsviz.inputs.generate import generate
from lcsviz.model import node_table
from lcsviz.model.control import Control
from lcsviz.model.instance import Instance
from lcsviz.model.settings import Settings
from lcsviz.model.words import is_common_subsequence
from lcsviz.textbook.states import append
from lcsviz.views.map import payload
from lcsviz.views.map.cells import cell_nodes
from lcsviz.views.map.looseness import looseness
from lcsviz.views.map.page import standalone_html
from lcsviz.views.map.picture import png

MEDIUM = generate("uniform", 6, 120, 4, 1)


def mapped(instance, control=None, **settings):
    result = compile_diagram(instance, Settings(**settings), control, record_map=True)
    return result.for_instance(instance)


def unpacked(table):
    def column(width, data):
        planes = np.frombuffer(zlib.decompress(base64.b64decode(data)), np.uint8)
        return 256 ** np.arange(width) @ planes.reshape(width, -1) - 1

    return {name: column(**packed) for name, packed in table.items()}


def totals(data, layer):
    heat, sums = unpacked(data["packed"]["heat"]), Counter()
    for cell, stored in zip(heat["cell"], heat[layer], strict=True):
        sums[heat["p"][cell], heat["q"][cell]] += stored >> 1 ^ -(stored & 1)
    return +sums


def cells(diagram, size=1):
    return Counter(map(tuple, diagram.states[:, diagram.pair] // size))


def small_runs(count):
    rng = random.Random(11)
    for _ in range(count):
        lengths = [rng.randint(0, 14) for _ in range(rng.randint(2, 5))]
        instance = Instance("".join(rng.choices("ABC", k=length)) for length in lengths)
        size, method = rng.randint(1, 4), rng.choice(["astar", "tdc"])
        yield instance, mapped(instance, method=method, phi=size, beta=size, labeling="l1")


def test_a_small_map_lists_every_node_with_its_state_and_arcs():
    for instance, result in small_runs(80):
        data, diagram = json.loads(json.dumps(payload(instance, result))), result.diagram
        assert totals(data, "nodes") == cells(diagram)
        assert totals(data, "merges").total() == result.merges
        nodes, numbers = unpacked(data["packed"]["nodes"]), [*diagram.numbers, -1]
        states = nodes["states"].reshape(len(nodes["id"]), -1).tolist()
        assert dict(zip(nodes["id"], states, strict=True)) == dict(
            zip(diagram.numbers, diagram.states.tolist(), strict=True)
        )
        tails = np.repeat(nodes["id"], nodes["degree"])
        assert sorted(zip(tails, nodes["head"], nodes["letter"], strict=True)) == sorted(
            (numbers[tail], numbers[head], letter) for tail, head, letter in diagram.arcs
        )
        assert nodes["long"].sum() == totals(data, "long").total()


def test_letters_given_back_are_those_between_a_node_and_the_true_successor():
    loose_runs = 0
    for instance, result in small_runs(200):
        path = result.run_map.path
        loose = looseness(instance, result.run_map.pair, path)
        word, states = "".join(instance.alphabet[a] for a in path.letters), path.states.tolist()
        assert loose.given_back.tolist() == [
            sum(append(instance, states[i], letter)) - sum(states[i + 1])
            for i, letter in enumerate(word)
        ]
        assert is_common_subsequence(word[: loose.fitting], instance.strings)
        assert all(merge.letters <= loose.given_back[merge.step - 1] for merge in loose.merges)
        if loose.fitting < len(word):
            loose_runs += 1
            assert not is_common_subsequence(word[: loose.fitting + 1], instance.strings)
            caption = payload(instance, result)["captions"]["looseness"]
            assert f"spells {len(word)} letters" in caption
            assert f"only the first {loose.fitting}:" in caption
    assert loose_runs > 5


@pytest.mark.parametrize("method", ["astar", "tdc"])
def test_a_map_keeps_to_its_bytes_and_its_counts_stay_true(method):
    result = mapped(MEDIUM, method=method, phi=300, beta=300)
    for room in (400_000, 70_000):
        data = payload(MEDIUM, result, max_bytes=room)
        assert len(json.dumps(data)) <= room
        assert totals(data, "nodes") == cells(result.diagram, data["bin"])
        assert data["frames"][-1] == result.expansions
        assert {number for *_, number in data["path"]} <= set(
            unpacked(data["packed"]["nodes"])["id"]
        )
    assert len(unpacked(data["packed"]["nodes"])["id"]) < result.nodes - 1
    assert data["finalPath"] == (result.upper_bound if method == "tdc" else None)
    assert data["curve"]["bound"][0] == result.root_bound
    assert data["curve"]["bound"][-1] == result.running_bound


def test_a_sample_has_the_deepest_node_of_every_cell_and_the_rest_can_be_fetched(monkeypatch):
    result = mapped(MEDIUM, method="tdc", beta=300)
    diagram = result.diagram
    ((p, q), count), *_ = cells(diagram).most_common()
    assert len(unpacked(cell_nodes(MEDIUM, result.settings, int(p), int(q), 1))["id"]) == count

    def deepest(table):
        places = map(tuple, table.states[:, diagram.pair])
        return dict(sorted(zip(places, table.depths, strict=True)))

    monkeypatch.setattr(node_table, "TABLE_BYTES", 200 * len(cells(diagram)))
    sample = result.run_map.with_nodes(diagram).nodes
    assert len(sample.numbers) < len(diagram.numbers) / 2
    assert deepest(sample) == deepest(diagram)


def test_a_stopped_run_and_one_without_its_diagram_have_a_map():
    def stop_early(progress):
        if progress.expansions:
            control.cancel()

    control, large = Control(on_progress=stop_early), generate("uniform", 10, 600, 4, 1)
    result = mapped(large, control, method="tdc", beta=50_000)
    data = payload(large, replace(result, diagram=None))
    assert (data["finished"], data["finalPath"], list(data["packed"])) == (False, None, ["heat"])
    assert "stopped before it had a longest path" in data["captions"]["timeline"]
    assert totals(data, "nodes").total() == result.nodes


def test_tokens_are_spelled_and_stay_text():
    instance = Instance([["</script>", "$x", "10"], ["$x", "</script>", "10"]], name="<b>$title")
    result = mapped(instance)
    html = standalone_html(instance, result, instance.word_of(["$x", "10"]))
    data = json.loads(re.search(r'id="data">(.*?)</script>', html)[1])
    assert set(data["alphabet"]) == {"</script>", "$x", "10"}
    assert data["word"] == [[0, 0], [2, 1], [3, 3]]
    assert "&lt;b&gt;$title" in html
    assert "\\ue00" not in html


@pytest.mark.parametrize("strings", [["", "A"], ["AAA", "CCC"], ["A", "A"]])
def test_degenerate_strings_have_a_picture(strings):
    instance = Instance(strings)
    assert png(instance, mapped(instance), "").startswith(b"\x89PNG")


def test_the_command_writes_the_map_as_a_page_and_as_a_picture(tmp_path):
    for name in ("run.html", "run.png"):
        flags = ["--phi", "20", "--out", str(tmp_path / name)]
        assert main(["compile", "--strings", *MEDIUM.strings, *flags]) == 0
    page = (tmp_path / "run.html").read_text(encoding="utf-8")
    data = json.loads(re.search(r'id="data">(.*?)</script>', page)[1])
    assert data["curve"]["bound"][-1] == mapped(MEDIUM, phi=20).upper_bound >= len(data["word"]) - 1
    picture = Image.open(io.BytesIO((tmp_path / "run.png").read_bytes())).convert("RGB")
    colours = {colour for _, colour in picture.getcolors(2**24)}
    assert {(0xD1, 0x34, 0x1F), (0x00, 0x99, 0x6B), (0x1A, 0x16, 0x50)} <= colours  # paths and peak
