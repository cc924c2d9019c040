// A table that changes in place, so that an update takes away no focus, selection or click.

import { button, el, setText } from "./dom.js";

/**
 * @template R
 * @typedef {object} Column
 * @property {string} title
 * @property {(row: R) => string} text
 * @property {"number" | "prose" | "name"} [kind] prose wraps and takes the spare room; a name is cut short if it must be
 * @property {(row: R) => string} [tone] a class
 * @property {(row: R) => number} [share] from 0 to 1, drawn as a bar behind the text
 */

/** @typedef {{label: string, run: () => void, tone?: string}} Action */

/**
 * @template R
 * @typedef {object} Shape
 * @property {(Column<R> | false)[]} columns
 * @property {(row: R) => string | number} key
 * @property {string} empty
 * @property {(row: R) => (Action | false)[]} [actions]
 * @property {(row: R) => void} [pick]
 * @property {(row: R) => boolean} [picked]
 */

/**
 * @template R
 * @param {Shape<R>} shape
 */
export function table(shape) {
  const columns = shape.columns.filter((column) => column !== false);
  const body = el("tbody");
  const note = el("p", "note", "Loading…");
  const titles = columns.map(({ title, kind }) => el("th", kind, title));
  const element = el("div", "scroll", el("table", "", el("thead", "", el("tr", "", ...titles, shape.actions && el("th", { ariaLabel: "Actions" }))), body), note);
  /** @type {Map<string | number, ReturnType<typeof line>>} */
  let lines = new Map();

  /** @param {R} row */
  function line(row) {
    const cells = columns.map(() => el("td"));
    const buttons = el("td", "actions");
    const tr = el("tr", "", ...cells, shape.actions && buttons);
    const actions = () => (shape.actions?.(row) ?? []).filter((action) => action !== false);
    if (shape.pick) {
      tr.tabIndex = 0;
      tr.onclick = () => shape.pick?.(row);
      tr.onkeydown = (event) => event.key === "Enter" && event.target === tr ? tr.click() : undefined;
    }
    /** @param {R} latest */
    function update(latest) {
      row = latest;
      tr.classList.toggle("picked", shape.picked?.(row) ?? false);
      columns.forEach(({ text, kind = "", tone, share }, i) => {
        setText(cells[i], text(row));
        cells[i].className = `${kind} ${tone?.(row) ?? ""} ${share ? "gauge" : ""}`;
        if (kind === "name") cells[i].title = text(row);
        if (share) cells[i].style.setProperty("--share", String(share(row)));
      });
      const offered = actions();
      if (buttons.textContent === offered.map(({ label }) => label).join("")) return;
      buttons.replaceChildren(...offered.map(({ label, tone }) => button(label, () => actions().find((action) => action.label === label)?.run(), tone)));
    }
    return { tr, update };
  }

  /**
   * @param {R[]} rows
   * @param {string} [remark] shown under the rows, or in place of the text for none
   */
  function show(rows, remark = "") {
    const before = lines;
    lines = new Map(rows.map((row) => [shape.key(row), before.get(shape.key(row)) ?? line(row)]));
    for (const [key, { tr }] of before) if (!lines.has(key)) tr.remove();
    for (const row of rows) lines.get(shape.key(row))?.update(row);
    let next = body.firstChild;
    for (const { tr } of lines.values()) {
      if (tr === next) next = tr.nextSibling;
      else body.insertBefore(tr, next);
    }
    setText(note, remark || (rows.length ? "" : shape.empty));
  }

  return { element, show, clear: () => show([], "Loading…") };
}
