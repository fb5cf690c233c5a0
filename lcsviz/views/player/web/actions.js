// What a button or a key can do. `can`, where given, says whether it applies just now.
import { SPEEDS } from "./controls.js";
import { clamp } from "./dom.js";
import { after, before } from "./timeline.js";

// An action goes when its topic is hidden.
const TOPICS = {
  "next-merge": "merges",
  "previous-merge": "merges",
  "next-long": "long",
  "next-fall": "bound",
  "next-rescale": "labels",
  caption: "labels",
};

export function actionsOf(player) {
  const { timeline, runs, data, host, panes } = player;
  const [run] = runs;
  // Of a large run only a window is at hand. The page is asked for what lies beyond it.
  const [earlier, later] = ["before", "after"].map((side) =>
    Boolean(host.send && run.window?.[side]),
  );
  const moveTo = (target, to, beyond, passed = false) => ({
    can: () => target() != null || beyond,
    run: () =>
      target() != null ? player.jump(target(), passed) : player.request({ type: "window", to }),
  });
  // Jumping to a merge or a long arc would answer a prediction.
  const seek = (find, positions, what) => ({
    can: () =>
      !player.predicting && (find(positions, player.position) != null || Boolean(what && later)),
    run() {
      player.byRound = false;
      const position = find(positions, player.position);
      if (position == null) player.request({ type: "seek", what });
      else player.jump(position);
    },
  });
  const nextEvent = () => {
    const { pane, id } = player.inspected;
    const names = (step, _, each) => each === runs[pane] && step.named.includes(id);
    return after(timeline.where(names), player.position);
  };
  const within = (position) => (timeline.track[position] ? position : null);
  const limited = timeline.merges.length > 0 || runs.some((each) => each.limit != null);
  const always = (run) => ({ run });
  const pace = (change) =>
    always(() =>
      player.setSpeed(SPEEDS[clamp(SPEEDS.indexOf(player.speed) + change, 0, SPEEDS.length - 1)]),
    );
  const pictures = (change) => always(() => panes.forEach(({ picture }) => change(picture)));
  const zoom = (factor) => pictures((picture) => picture.glide(picture.camera.zoom(factor), 0));
  const actions = {
    first: moveTo(
      () => (earlier ? null : player.position > timeline.first ? timeline.first : null),
      "first",
      earlier,
    ),
    back: moveTo(() => before(player.stops, player.position), "previous", earlier, true),
    next: { can: () => player.position < timeline.last || later, run: () => player.next() },
    last: moveTo(
      () => (later || player.position === timeline.last ? null : timeline.last),
      "last",
      later,
    ),
    "forward-one": moveTo(() => within(player.position + 1), "next", later),
    "back-one": moveTo(() => within(player.position - 1), "previous", earlier),
    play: always(() => player.togglePlay()),
    faster: pace(1),
    slower: pace(-1),
    unit: always(() => player.update({ byRound: !player.byRound })),
    "next-merge": limited && seek(after, timeline.merges, "merge"),
    "previous-merge": limited && seek(before, timeline.merges),
    "next-long": runs.some((each) => !each.layered) && seek(after, timeline.longArcs),
    "next-fall": runs.some((each) => !each.layered) && seek(after, timeline.falls, "bound"),
    "next-rescale":
      runs.some((each) => each.dynamic && each.collects) && seek(after, timeline.rescales, "delta"),
    "next-event": {
      can: () => Boolean(player.inspected) && !player.predicting && (later || nextEvent() != null),
      run() {
        const [{ inspected }, position] = [player, nextEvent()];
        player.byRound = false;
        if (position == null)
          return player.request({ type: "seek", what: "node", node: inspected.id });
        player.jump(position);
        player.update({ inspected });
      },
    },
    difference: data.difference != null && seek(() => data.difference),
    inspect: always(() => player.walker.next()),
    word: !run.guided && { can: () => !player.predicting, run: () => player.controls.word.focus() },
    predict: player.quiz && !player.quiz.worked && always(() => player.togglePredict()),
    again: always(() => {
      player.quiz.renew();
      player.begin(timeline.first);
    }),
    undo: run.guided &&
      host.send && { can: () => run.guided.made > 0, run: () => host.send({ type: "undo" }) },
    view:
      runs.every((each) => each.hasPlane) &&
      always(() => player.update({ view: player.view === "plane" ? "layers" : "plane" })),
    caption: runs.some(
      (each) => each.collects && each.letters.length <= data.style.maxCaptionedStrings,
    ) && {
      can: () => player.view !== "plane",
      run: () => player.update({ caption: player.caption === "label" ? "state" : "label" }),
    },
    "zoom-in": zoom(1.25),
    "zoom-out": zoom(0.8),
    fit: pictures((picture) => picture.fit(player.animate)),
    present:
      document.fullscreenEnabled &&
      always(() =>
        document.fullscreenElement ? document.exitFullscreen() : player.frame.requestFullscreen(),
      ),
    theme: always(() => {
      const theme = player.root.dataset.theme === "dark" ? "light" : "dark";
      player.setTheme(theme);
      host.chooseTheme?.(theme);
    }),
    export:
      host.exports &&
      always(() => {
        if (document.fullscreenElement) document.exitFullscreen();
        const whole = panes.some(({ picture }) => picture.showsAll);
        host.send({ type: "export", step: panes.length > 1 ? player.position : run.index, whole });
      }),
    glossary: always(() => player.update({ reference: { term: "" } })),
    help: always(() =>
      player.update({ reference: player.reference?.keys ? null : { keys: true } }),
    ),
    close: always(() => player.close()),
  };
  const kept = (name) =>
    !player.hide.has(name) && !player.hide.has(TOPICS[name]) && !run.without?.includes(name);
  return Object.fromEntries(Object.entries(actions).filter(([name]) => kept(name)));
}
