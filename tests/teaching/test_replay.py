from lcsviz.model.events import TARGET
from lcsviz.teaching.steps.recording import record
from lcsviz.teaching.steps.replay import Replay
from lcsviz.textbook.compile import COMPILERS
from tests.cases import METHODS, random_runs, reopening_runs


def own_nodes(compiler):
    return {
        u.id: (
            u.state,
            u.z,
            u.ub,
            u.expanded,
            {a: v.id for a, v in u.children.items()} | ({"": TARGET} if u.dead_end else {}),
        )
        for u in compiler.nodes.values()
    }


def replayed_nodes(replay):
    return {
        u.id: (u.state, u.z, u.ub, u.expanded, u.children)
        for u in replay.nodes.values()
        if u.alive and u.id != TARGET
    }


def test_replaying_the_events_gives_the_compilers_own_state_at_every_step():
    kinds = set()
    for instance, settings in [*random_runs(200, (*METHODS, "astar", "astar")), *reopening_runs()]:
        recording = record(instance, settings)
        replay, compiler = Replay(recording), COMPILERS[settings.method](recording.bounds, settings)
        for event in compiler.run():
            kinds.add(type(event).__name__)
            replay.apply(event)
            assert replayed_nodes(replay) == own_nodes(compiler)
            assert (replay.nodes[TARGET].z if TARGET in replay.nodes else -1) == compiler.z_target
            if settings.method == "astar":
                assert replay.open == {u.id for u in compiler.open}
                assert replay.collectors == {key: u.id for key, u in compiler.collectors.items()}
                assert (replay.delta, replay.bound) == (compiler.delta, compiler.bound)
                assert replay.target_length == compiler.target_length
    assert len(kinds) == 15
