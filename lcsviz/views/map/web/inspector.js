// What the selected cells hold: their counts and nodes, and one node's state and arcs.

import { counted, nodeLabel, number } from "./data.js";
import { control, given, make, symbol } from "./elements.js";
import { LAYERS } from "./heat.js";
import { NOUNS } from "./plane.js";

/** @import { Block, MapNode, Moment } from "./data.js" */
/** @import { Plane } from "./plane.js" */

/**
 * @typedef {object} Host What the page around the map can do.
 * @property {(moment: Moment) => void} [onOpen] Open the player.
 * @property {(block: Block) => void} [onFetch] Get all the nodes of some cells.
 */

const MOST_ROWS = 2000;
const FIRST_ROWS = 60; // while the timeline moves, a long list would slow every frame

const depthName = () => make("span", "Z", make("sup", "lp"));

/** @param {Int32Array} state */
const stateText = (state) => `(${Array.from(state, (at) => at + 1).join(", ")})`;

/**
 * @param {Plane} plane
 * @param {Block} block
 * @param {Host} host
 */
export function inspector(plane, block, host) {
  const counts = LAYERS.map((layer) => counted(plane.heat.total(layer, block), NOUNS[layer]));
  const close = control(symbol("M6 6l12 12M18 6L6 18"), () => plane.select(null), {
    "aria-label": "Close",
  });
  const merge = plane.heat.mergeIn(block, plane.expansion);
  const nodes = plane.nodesIn(block).sort((a, b) => b.depth - a.depth || a.id - b.id);
  const first = nodes.find((node) => node.expanded >= 0);
  const { onOpen } = host;
  const actions = make(
    ".actions",
    block.size > plane.run.bin &&
      nodes.length > 0 &&
      control("Zoom to its nodes", () => plane.visit(nodes[0].p, nodes[0].q)),
    !!onOpen &&
      !!merge &&
      control("Open a merge in this cell", () => onOpen({ ...merge, seek: "merge" })),
    !!onOpen &&
      !merge &&
      !!first &&
      control("Step from this cell", () => onOpen({ expansion: first.expanded, seek: null })),
  );
  return given(
    make(
      ".inspector",
      make(".title", make("b", plane.describe(block)), close),
      make("p.note", `${counts.join(" · ")}, at expansion ${number(plane.expansion)}`),
      ...(plane.node
        ? nodeCard(plane, plane.node, nodes.length, host)
        : [actions, ...nodeList(plane, block, nodes, host)]),
    ),
    { "data-testid": "map-inspector" },
  );
}

/**
 * @param {Plane} plane
 * @param {Block} block
 * @param {MapNode[]} nodes
 * @param {Host} host
 */
function nodeList(plane, block, nodes, { onFetch }) {
  const { heat, run, fetched } = plane;
  if (!run.packed.nodes) return [];
  const ended = heat.frame === run.frames.length - 1;
  const missing = heat.total("nodes", block) - nodes.length;
  const asked = fetched && JSON.stringify(fetched.block) === JSON.stringify(block);
  const row = (/** @type {MapNode} */ node) =>
    make(
      "tr",
      make(
        "td",
        control(nodeLabel(node.id), () => plane.visit(node.p, node.q, node.id), { class: "link" }),
      ),
      make("td", String(node.depth)),
      make("td", String(node.bound)),
      make("td.state", stateText(node.state)),
    );
  const body = make("tbody", ...nodes.slice(0, FIRST_ROWS).map(row));
  const head = make("tr", ...["Node", depthName(), "UB", "State"].map((name) => make("th", name)));
  const list = make(".list", make("table", make("thead", head), body));
  list.addEventListener(
    "scroll",
    () => body.append(...nodes.slice(FIRST_ROWS, MOST_ROWS).map(row)),
    { once: true },
  );
  const note = ended
    ? `Listed: ${number(nodes.length)} of them, the deepest first. `
    : `Listed: ${number(nodes.length)} that last to the end of the run, with their final values. `;
  const fetchAll = control(
    "List them all",
    () => {
      given(fetchAll, { disabled: "" }).textContent = "Compiling again…";
      onFetch?.(block);
    },
    { class: "link" },
  );
  return [
    missing > 0 && make("p.note", note, run.finished && !!onFetch && !asked && fetchAll),
    nodes.length > 0 && list,
  ];
}

/**
 * @param {Plane} plane
 * @param {MapNode} node
 * @param {number} neighbours Nodes in its cell, itself included.
 * @param {Host} host
 */
function nodeCard(plane, node, neighbours, { onOpen }) {
  const { alphabet, axes } = plane.run;
  const positions = Array.from(node.state).flatMap((at, i) => [
    i ? ", " : "",
    make(axes.some((axis) => axis.index === i) ? "b" : "span", String(at + 1)),
  ]);
  const arcs = node.arcs.map((arc) =>
    arc.head < 0
      ? make("span.arc", "→ t, since no letter fits")
      : control(
          make(
            "span",
            make("b", alphabet[arc.letter]),
            ` → ${nodeLabel(arc.head)}${arc.long ? ", long" : ""}`,
          ),
          () => plane.visit(arc.p, arc.q, arc.head),
          { class: arc.long ? "arc long" : "arc" },
        ),
  );
  const history = [
    node.id ? `made in expansion ${number(node.born)}` : "the root",
    node.merged >= 0 && `last merged in ${number(node.merged)}`,
    node.expanded >= 0 ? `expanded in ${number(node.expanded)}` : "never expanded",
  ];
  const fact = (/** @type {Node | string} */ name, /** @type {(Node | string)[]} */ ...value) => [
    make("dt", name),
    make("dd", ...value),
  ];
  const back = () => {
    plane.node = null;
    plane.changed();
  };
  return [
    make(
      "dl.list",
      ...fact("Node", make("b", nodeLabel(node.id)), `: ${history.filter(Boolean).join(", ")}`),
      ...fact("State", "(", ...positions, ")", make("small", " next unread positions, L1 in bold")),
      ...fact(
        "f",
        `${node.depth + node.bound} = `,
        depthName(),
        ` ${node.depth} + UB ${node.bound}`,
      ),
      ...fact("Arcs in", number(node.incoming)),
      ...fact("Arcs out", ...(arcs.length ? arcs : ["none"])),
    ),
    make(
      ".actions",
      !!onOpen &&
        node.merged >= 0 &&
        control("Open its merge", () =>
          onOpen({ expansion: node.merged, seek: "merge", cell: [node.p, node.q] }),
        ),
      !!onOpen &&
        control(node.expanded >= 0 ? "Open its expansion" : "Open where it is made", () =>
          onOpen({ expansion: node.expanded >= 0 ? node.expanded : node.born, seek: null }),
        ),
      neighbours > 1 && control("The cell's other nodes", back),
    ),
  ];
}
