// What is wrong with the picture at some steps, for test_player_in_sight.py. It judges by what the
// page shows: the narration's own words, the topmost element at a point, and the canvas's pixels.
(frame, { steps, pane = 0, everyLetter = false }) => {
  const { player } = frame;
  const root = frame.getRootNode(); // in the app, a shadow root
  const { run, narration, diagram, strings, lead, tools, tree } = player.panes[pane];
  let picture, inset, minimap, canvas; // branch-and-bound changes them with the subproblem

  const namedIn = (text) => {
    const lists = text.matchAll(/\bnodes? (\d+(?:(?:, | and )\d+(?!\d| more))*)/gi);
    const ids = [...lists].flatMap(([, list]) => list.match(/\d+/g).map(Number));
    if (/(?<!nearest |nearer )\bthe root\b/i.test(text)) ids.push(0);
    if (/\bt is selected|the target t\b/.test(text)) ids.push(-1);
    return new Set(ids);
  };

  /** Whole, uncovered, with a name of 11 px or more in dark ink. */
  const legible = (id, on, { x, y }, scale, below) => {
    const box = on.getBoundingClientRect();
    const radius = 20 * scale;
    const rim = [-1, 1].flatMap((side) => [
      [x + side * radius, y],
      [x, y + side * radius],
    ]);
    if ((id > 99 ? 16 : 19) * scale < 11 || y - radius < below) return false;
    if (rim.some(([a, b]) => root.elementFromPoint(box.left + a, box.top + b) !== on))
      return false;
    const half = Math.round(radius / 2);
    const { data } = on.getContext("2d").getImageData(x - half, y - half, 2 * half, 2 * half);
    return data.some((green, i) => i % 4 === 1 && green < 130 && data[i + 2] > 200);
  };

  const inDiagram = (id) => {
    const place = picture.network.canvasToDOM(picture.geometry.place(id));
    return legible(id, canvas, place, picture.network.getScale(), picture.camera.stage.top);
  };

  const shows = (id) => {
    const { element, plan, scale } = inset;
    const near = plan?.places.get(id);
    return (
      inDiagram(id) ||
      (near && legible(id, element, { x: near.x * scale, y: near.y * scale }, scale, 0))
    );
  };

  const distance = ([x, y], points) => {
    let least = Infinity;
    for (let i = 0; i + 3 < points.length; i += 3)
      for (let t = 0; t <= 1; t += 1 / (64 + Math.abs(points[i][1] - points[i + 3][1]))) {
        if (least < 3) return least; // near enough
        const weights = [(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t ** 3];
        const at = (axis) => weights.reduce((sum, w, k) => sum + w * points[i + k][axis], 0);
        least = Math.min(least, Math.hypot(at(0) - x, at(1) - y));
      }
    return least;
  };

  const letterShows = ([x, y]) => {
    const { left, top } = canvas.getBoundingClientRect();
    return [-9, 9].every((dx) =>
      [-9, 9].every((dy) => {
        const at = picture.network.canvasToDOM({ x: x + dx, y: y + dy });
        return root.elementFromPoint(left + at.x, top + at.y) === canvas;
      }),
    );
  };

  const uncovered = (element) => {
    const { left, top, right, bottom } = element.getBoundingClientRect();
    return [
      [left + 4, top + 4],
      [right - 4, bottom - 4],
    ].every((corner) => element.contains(root.elementFromPoint(...corner)));
  };

  function* faults({ layers = {}, byRound, named = [], path = [], whole, box }) {
    for (const id of new Set([...namedIn(narration.textContent), ...named]))
      if (!shows(id)) yield `node ${id} is hidden`;
    const current = tree?.querySelector(`[data-testid=${box}][aria-current=true]`);
    if (box && !(current && uncovered(current))) yield `${box} is hidden`;
    const places = picture.network.getPositions();
    for (const [id, layer] of Object.entries(layers))
      if (Math.abs(places[id].x - layer * run.layerGap * picture.geometry.spacing.x) > 1) yield `node ${id} is not in layer ${layer}`;
    const crowded = Object.keys(places).length > 40;
    if (crowded && !byRound && picture.nodes.length === Object.keys(places).length && !run.atEnd)
      yield "nothing fades";
    const within = (id) => {
      const { x, y } = picture.network.canvasToDOM(picture.geometry.place(id));
      return x > 0 && x < diagram.clientWidth && y > picture.camera.stage.top && y < diagram.clientHeight;
    };
    const outside = Object.keys(places).some((id) => !within(Number(id)));
    if (outside === minimap.element.hidden) yield outside ? "no minimap" : "a needless minimap";
    for (const id of path) if (!letterShows(Object.values(picture.geometry.place(id)))) yield `${id} of the best path is hidden`;
    if (whole && ![...picture.run.scene.nodes.keys()].every(inDiagram)) yield "not whole";
    const captions = picture.nodes.filter(({ look }) => look.caption);
    const width = ({ look }) => {
      const ctx = canvas.getContext("2d");
      ctx.font = "14px system-ui";
      return ctx.measureText(look.caption).width;
    };
    for (const a of captions)
      for (const b of captions.filter(({ id, y }) => id < a.id && Math.abs(y - a.y) < 14))
        if (Math.abs(a.x - b.x) < (width(a) + width(b)) / 2) yield `the captions of ${a.id} and ${b.id} meet`;
    const lettered = picture.arcs.filter(({ label, text, inSight }) => label && text && inSight);
    // Between two layers that have closed up, there is room for only so many letters.
    const layerOf = (id) => picture.run.scene.places.get(id).layer;
    const passes = ({ from, to }, layer) => layerOf(from) <= layer && layer < layerOf(to);
    const closedUp = picture.geometry.spacing.x * picture.geometry.spacing.y < 1;
    const dense = ({ from }) =>
      closedUp && picture.arcs.filter((arc) => passes(arc, layerOf(from))).length > 12;
    if (minimap.element.hidden && !picture.shot.stress)
      for (const arc of picture.arcs)
        if (arc.text && !arc.label && !dense(arc)) yield `${arc.key} has no letter`;
    for (const arc of lettered) {
      if (distance(arc.label, arc.route.points) > 3) yield `the letter of ${arc.key} is off it`;
      if (everyLetter && !letterShows(arc.label)) yield `the letter of ${arc.key} is covered`;
      for (const { id, x, y, look } of picture.nodes.filter(({ look }) => look.caption)) {
        const [dx, dy] = [Math.abs(arc.label[0] - x), Math.abs(arc.label[1] - y - 35)];
        if (dx < 3.5 * look.caption.length && dy < 10) yield `${id}'s caption covers ${arc.key}`;
      }
      for (const other of lettered.filter(({ key }) => key < arc.key))
        if (Math.hypot(arc.label[0] - other.label[0], arc.label[1] - other.label[1]) < 20)
          yield `the letters of ${arc.key} and ${other.key} collide`;
    }
    if (narration.scrollHeight > narration.clientHeight + 2) yield "the narration is cut";
    const queue = frame.querySelectorAll(".pane")[pane].querySelector(".queue .scroll");
    if (queue?.scrollWidth > queue?.clientWidth + 2) yield "the open list is cut with no mark";
    const card = lead.firstChild;
    if (
      card &&
      (card.scrollHeight > card.clientHeight + 2 || card.scrollWidth > card.clientWidth + 2)
    )
      yield "the card is cut";
    const overlays = [card, inset.element, minimap.element, tools];
    const boxes = overlays.filter((e) => e?.offsetWidth).map((e) => e.getBoundingClientRect());
    const meet = (a, b) =>
      a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    if (boxes.some((a, i) => boxes.slice(0, i).some((b) => meet(a, b)))) yield "cards overlap";
    if (!strings.hidden) {
      const seen = [...strings.querySelectorAll(".string .tag")].filter((tag) => {
        const { left, bottom } = tag.getBoundingClientRect();
        return tag.textContent && root.elementFromPoint(left + 4, bottom - 3) === tag;
      });
      for (const index of run.labelStrings)
        if (!seen.some((tag) => tag.textContent === `s${index + 1}`))
          yield `s${index + 1} is hidden`;
      const more = run.letters.length - seen.length;
      if (more && !strings.innerText.includes(`+ ${more} more`)) yield `${more} strings go unsaid`;
    }
    const { scrollWidth, scrollHeight } = document.documentElement;
    if (scrollWidth > innerWidth || scrollHeight > innerHeight) yield "the page scrolls";
  }

  return steps.flatMap((step) => {
    player.byRound = Boolean(step.byRound);
    player.jump(step.index, true);
    ({ picture } = player.panes[pane]);
    ({ inset, minimap } = picture.staging);
    canvas = diagram.querySelector(".vis-network canvas");
    return [...faults(step)].map((fault) => `step ${step.index}: ${fault}`);
  });
};
