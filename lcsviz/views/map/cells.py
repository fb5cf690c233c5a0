"""All the nodes in a few cells of a map, found by compiling again. For a worker."""

from lcsviz.model.control import Control
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.node_table import nodes_in
from lcsviz.model.settings import Settings
from lcsviz.views.map.data import FETCHED_BYTES, Packed, packed_nodes


def cell_nodes(
    instance: Instance,
    settings: Settings,
    p: int,
    q: int,
    size: int,
    memory_limit: int | None = None,
) -> Packed:
    """Only a finished run comes out the same again."""
    from lcsviz import engine

    control = Control(memory_limit=memory_limit)
    result = engine.compile_diagram(instance, settings, control, record_map=True)
    if result.status != "finished" or result.diagram is None:
        raise InputError("There was not enough memory to compile the diagram again.")
    return packed_nodes(nodes_in(result.diagram, p, q, size), result.diagram.pair, FETCHED_BYTES)
