// What a button or a key can do. `can`, where given, says whether it applies just now.
import { SPEEDS } from "./controls.js";
import { clamp } from "./dom.js";
import { after, before } from "./timeline.js";

export function actionsOf(player) {
  const { timeline, runs, data, host, panes } = player;
  const [run] = runs;
  const moveTo = (target) => ({ can: () => target() != null, run: () => player.jump(target()) });
  // Jumping to a merge or a long arc would answer a prediction.
  const seek = (find, positions) => ({
    can: () => !player.predicting && find(positions, player.position) != null,
    run() {
      player.byRound = false;
      player.jump(find(positions, player.position));
    },
  });
  const limited = runs.some((each) => each.limit != null);
  const always = (run) => ({ run });
  const pace = (change) =>
    always(() =>
      player.setSpeed(SPEEDS[clamp(SPEEDS.indexOf(player.speed) + change, 0, SPEEDS.length - 1)]),
    );
  const pictures = (change) => always(() => panes.forEach(({ picture }) => change(picture)));
  const zoom = (factor) => pictures((picture) => picture.glide(picture.camera.zoom(factor), 0));
  return {
    first: moveTo(() => (player.position > timeline.first ? timeline.first : null)),
    back: moveTo(() => before(player.stops, player.position)),
    next: { can: () => player.position < timeline.last, run: () => player.next() },
    last: moveTo(() => (player.position < timeline.last ? timeline.last : null)),
    play: always(() => player.togglePlay()),
    faster: pace(1),
    slower: pace(-1),
    unit: always(() => player.update({ byRound: !player.byRound })),
    "next-merge": limited && seek(after, timeline.merges),
    "previous-merge": limited && seek(before, timeline.merges),
    "next-long": runs.some((each) => !each.layered) && seek(after, timeline.longArcs),
    difference: data.difference != null && seek(() => data.difference),
    inspect: always(() => player.inspectNext()),
    word: !run.guided && { can: () => !player.predicting, run: () => player.controls.word.focus() },
    predict: player.quiz && always(() => player.togglePredict()),
    undo: run.guided &&
      host.send && { can: () => run.guided.made > 0, run: () => host.send({ type: "undo" }) },
    "zoom-in": zoom(1.25),
    "zoom-out": zoom(0.8),
    fit: pictures((picture) => picture.fit(player.animate)),
    present:
      document.fullscreenEnabled &&
      always(() =>
        document.fullscreenElement ? document.exitFullscreen() : player.frame.requestFullscreen(),
      ),
    theme: always(() => player.setTheme(player.root.dataset.theme === "dark" ? "light" : "dark")),
    export:
      host.exports &&
      always(() => {
        if (document.fullscreenElement) document.exitFullscreen();
        host.send({ type: "export", step: run.index });
      }),
    glossary: always(() => player.update({ reference: { term: "" } })),
    help: always(() =>
      player.update({ reference: player.reference?.keys ? null : { keys: true } }),
    ),
    close: always(() => player.close()),
  };
}
