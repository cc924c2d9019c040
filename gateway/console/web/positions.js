// One account's credit and positions.

/** @import {Credit, Position, Visit} from "./types.js" */

import { url } from "./api.js";
import { grouped, isDecimal, minus, sum } from "./decimal.js";
import { el, figures, panel } from "./dom.js";
import { money, signed, toneOf } from "./format.js";
import { poll } from "./poll.js";
import { table } from "./table.js";

/** @param {Credit} credit */
export function creditLeft({ credit_limit, credit_held, credit_used }) {
  return isDecimal(credit_limit) ? money(minus(credit_limit, sum(credit_held, credit_used))) : credit_limit;
}

/** @param {Credit} credit */
export function creditShare({ credit_limit, credit_held, credit_used }) {
  return isDecimal(credit_limit) ? Math.min(1, (Number(credit_held) + Number(credit_used)) / Number(credit_limit)) || 0 : 0;
}

/** @param {Credit} credit */
export const creditTone = (credit) => credit.credit_limit === "none" || creditShare(credit) >= 0.8 ? "warn" : "";

/**
 * @param {Visit} visit
 * @param {() => string} account "" while none is chosen
 */
export function positionList({ me, signal }, account) {
  const credit = figures();
  const rows = table({
    key: (/** @type {Position} */ position) => position.symbol,
    empty: "No positions",
    columns: [
      { title: "Symbol", text: (p) => p.symbol },
      { title: "Net", kind: "number", text: (p) => p.net === "0" ? "0" : signed(p.net).replace(/[\d.]+/, grouped), tone: (p) => toneOf(p.net) },
      { title: "Bid", kind: "number", text: (p) => grouped(p.open_buy), tone: () => "dim" },
      { title: "Offered", kind: "number", text: (p) => grouped(p.open_sell), tone: () => "dim" },
    ],
  });
  const element = panel("Positions", el("div", "stack", credit.element, rows.element));
  const refresh = poll(signal, {
    everyMs: 1000,
    path: () => account() && url`/v1/accounts/${account()}`,
    take(/** @type {Credit & {positions: Position[]}} */ body) {
      credit.element.hidden = false;
      credit.show([[`Credit left, ${me.currency}`, creditLeft(body), creditTone(body)], ["Held", money(body.credit_held)], ["Used", money(body.credit_used)]]);
      rows.show(body.positions);
    },
    failing: element,
  });
  function restart() {
    credit.element.hidden = true;
    rows.show([], account() ? "Loading…" : "No account");
    refresh();
  }
  return { element, restart };
}
