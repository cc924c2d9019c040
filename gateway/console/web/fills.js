// One account's latest fills, and the columns of any list of trades.

/** @import {Column} from "./table.js" */
/** @import {Trade, Visit} from "./types.js" */

import { url } from "./api.js";
import { moment } from "./clock.js";
import { grouped } from "./decimal.js";
import { panel } from "./dom.js";
import { capital } from "./format.js";
import { poll } from "./poll.js";
import { table } from "./table.js";
import { priceIn } from "./ticks.js";

/** @param {Trade} trade */
export const sideKey = ({ trade, side }) => `${trade} ${side}`;

/** @type {Column<Trade>} */
export const timeColumn = { title: "Time", text: (t) => moment(t.time), tone: () => "dim" };

/** @type {Column<Trade>[]} */
export const termColumns = [
  { title: "Symbol", text: (t) => t.symbol },
  { title: "Side", text: (t) => capital(t.side), tone: (t) => t.side },
  { title: "Size", kind: "number", text: (t) => grouped(t.qty) },
  { title: "Price", kind: "number", text: (t) => t.price ? priceIn(t.symbol, t.price) : `package ${t.package_price}`, tone: (t) => t.status === "standing" ? "" : "struck" },
];

/**
 * @param {Visit} visit
 * @param {() => string} account "" while none is chosen
 */
export function fillList({ signal }, account) {
  const rows = table({ key: sideKey, empty: "No fills", columns: [timeColumn, ...termColumns, { title: "Id", kind: "name", text: (t) => t.id ?? "", tone: () => "dim" }] });
  const element = panel("Fills", rows.element);
  const refresh = poll(signal, {
    everyMs: 1000,
    path: () => account() && url`/v1/trades?account=${account()}&sort=newest&limit=30`,
    take: (/** @type {{trades: Trade[]}} */ { trades }) => rows.show(trades),
    failing: element,
  });
  function restart() {
    rows.show([], account() ? "Loading…" : "No account");
    refresh();
  }
  return { element, restart };
}
