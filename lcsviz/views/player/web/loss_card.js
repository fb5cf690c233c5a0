// A merge or an absorption worked out. views/scenes/cards.py chose its rows and its words.
/** @import { LossCard, Run, TableRow, Ui } from "./types" */
import { card } from "./cards.js";
import { el, math } from "./dom.js";
import { term } from "./panels.js";

/** @param {Run} run @param {{ card: LossCard, table: TableRow[] }} step @param {Ui} ui */
export function lossCard(run, { card: told, table: members }, ui) {
  const { kind, columns, outcome } = told;
  const merging = kind === "merge";
  const labelled = ui.hides("labels") ? [] : told.labelled;
  const more = run.letters.length - columns.length;
  const deep = !ui.hides("f");
  /** @param {TableRow} row */
  const line = (row) => {
    const cells = row.positions.map((position, i) => {
      const [shared, kept] = [labelled.includes(columns[i]), outcome.positions[i]];
      const flags = { shared, least: merging && position === kept, lost: position > kept };
      return el("td", { flags }, String(position));
    });
    const flags = { least: merging && row.z === outcome.z, lost: row.z < outcome.z };
    return el(
      "tr",
      { flags: { outcome: row === outcome } },
      el("th", { scope: "row" }, row.name),
      cells,
      more > 0 && el("td.rest", {}, "…"),
      deep && el("td.depth", { flags }, String(row.z)),
    );
  };
  const heads = columns.map((i) =>
    el("th", { scope: "col", flags: { shared: labelled.includes(i) } }, run.stringName(i)),
  );
  const table = el(
    "table",
    {},
    el(
      "tr",
      {},
      el("td"),
      heads,
      more > 0 && el("th.rest", { scope: "col", title: `${more} more strings` }, `+${more}`),
      deep && el("th.depth", { scope: "col" }, math("Z^lp")),
    ),
    members.map(line),
    told.unlisted ? el("tr", {}, el("td", { colspan: columns.length + 2 }, told.unlisted)) : null,
    line(outcome),
  );
  const key = labelled.length > 0 && el("small", {}, el("span.swatch"), ` ${told.label_key}`);
  return card(
    kind,
    [term(ui, told.title, merging ? "merge" : "absorption"), key],
    table,
    el("p", {}, math(deep ? told.reason : told.reason_without_depth)),
    told.redirected ? el("p.moved", {}, told.redirected) : null,
  );
}
