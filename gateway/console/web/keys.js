// Single-key shortcuts, and the list of those in force.

import { modal } from "./dialog.js";
import { button, el } from "./dom.js";

/** @type {Map<string, {does: string, run: () => void}>} */
const bound = new Map();

/**
 * @param {AbortSignal} signal
 * @param {string} key
 * @param {string} does
 * @param {() => void} run
 */
export function bind(signal, key, does, run) {
  bound.set(key, { does, run });
  signal.addEventListener("abort", () => bound.delete(key));
}

export function listKeys() {
  const rows = [...bound, /** @type {const} */ (["Esc", { does: "Leave a field or a dialog" }])];
  const list = el("dl", "keys", ...rows.flatMap(([key, { does }]) => [el("dt", "", el("kbd", "", key)), el("dd", "", does)]));
  const dialog = modal("Keys", el("div", "", list, el("footer", "", button("Close", () => dialog.close()))));
}

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || document.querySelector("dialog[open]")) return;
  const { target, key } = event;
  if (target instanceof HTMLSelectElement || (target instanceof HTMLInputElement && !["radio", "checkbox"].includes(target.type))) {
    if (key === "Escape") target.blur();
  } else if (bound.has(key)) {
    event.preventDefault();
    bound.get(key)?.run();
  }
});
