"""The engine against figures of the paper's Table 1."""

from lcsviz.engine import compile_diagram
from lcsviz.inputs.reader import read
from lcsviz.model.settings import Settings


def test_rat_4_10_gives_the_papers_bounds(data_dir):
    instance = read(data_dir / "Rat" / "4_10_600.rat")
    astar = compile_diagram(instance, Settings())
    assert (astar.root_bound, astar.upper_bound) == (345, 319)
    assert (len(astar.diagram.states) + 1, len(astar.diagram.arcs)) == (astar.nodes, astar.arcs)
    tdc = compile_diagram(instance, Settings(method="tdc"), keep_diagram=False, threads=2)
    assert abs(tdc.upper_bound / 570 - 1) <= 0.02
