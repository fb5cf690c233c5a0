"""The assignment in examples/ runs in Jupyter, and can be solved."""

from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

ROOT = Path(__file__).parents[1]
SOLUTION = "def my_label(state):\n    return state.index(max(state)), sum(state) // 10"


@pytest.mark.slow
def test_the_starter_loses_to_l1_and_the_hints_lead_past_it(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    notebook = nbformat.read(ROOT / "examples" / "own_labelling.ipynb", as_version=4)
    verdict = next(cell for cell in notebook.cells if "mine = " in cell.source)
    player = next(cell for cell in notebook.cells if cell.source.startswith("small = "))
    again = nbformat.v4.new_code_cell(f"{SOLUTION}\n{verdict.source}")
    notebook.cells.append(again)
    NotebookClient(notebook, timeout=500, resources={"metadata": {"path": tmp_path}}).execute()
    assert "lcsviz player" in player.outputs[0].data["text/html"]
    assert verdict.outputs[0].text.endswith("Not yet.\n")
    assert again.outputs[0].text.endswith("You beat L1.\n")
