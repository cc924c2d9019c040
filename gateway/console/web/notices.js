// The operator's notices of the day.

/** @import {Notice, Visit} from "./types.js" */

import { timeOfDay } from "./clock.js";
import { el, panel } from "./dom.js";
import { capital, words } from "./format.js";
import { poll } from "./poll.js";

const mostShown = 100;

/** @param {Notice} notice */
function item({ time, act, symbol, product, why }) {
  const about = el("span", act === "halt" ? "sell" : "accent", `${capital(words(act))} ${symbol ?? product ?? ""}`);
  return el("li", "", el("span", "dim", `${timeOfDay(time)} `), about, el("p", "", why));
}

/**
 * @param {Visit} visit
 * @param {Node} [tool]
 */
export function noticeList({ signal }, tool) {
  const list = el("ul", "scroll notices", el("li", "note", "Loading…"));
  const element = panel("Notices", list, tool);
  let shown = "";
  poll(signal, {
    everyMs: 2000,
    path: () => "/v1/notices",
    take(/** @type {{notices: Notice[]}} */ { notices }) {
      const latest = notices.slice(-mostShown).reverse();
      if (shown === (shown = JSON.stringify(latest))) return;
      list.replaceChildren(...(latest.length ? latest.map(item) : [el("li", "note", "No notices today")]));
    },
    failing: element,
  });
  return element;
}
