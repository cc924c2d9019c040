// The Trades view: the register's trades in reach, and for the operator the requests to review them.

/** @import {Column} from "./table.js" */
/** @import {Review, Trade, Visit} from "./types.js" */

import { calls, query } from "./api.js";
import { moment } from "./clock.js";
import { button, el, panel, sized, textInput } from "./dom.js";
import { sideKey, termColumns, timeColumn } from "./fills.js";
import { words } from "./format.js";
import { bind } from "./keys.js";
import { poll } from "./poll.js";
import { revisionsOf } from "./revisions.js";
import { operators } from "./roles.js";
import { table } from "./table.js";

/** @type {Column<Trade>[]} */
const whose = [{ title: "Trade", kind: "number", text: (t) => String(t.trade) }, { title: "Account", text: (t) => t.account }];

/** @param {Trade} trade */
function standing({ status, revisions = [] }) {
  const last = revisions.at(-1);
  if (!last) return status;
  const state = status !== "standing" ? status : last.revision === "review" ? "review asked" : "adjusted";
  return last.why ? `${state}: ${last.why}` : state;
}

/** @param {Visit} visit */
function reviewList({ me, signal }) {
  const rows = table({
    key: (/** @type {Review} */ review) => `${sideKey(review)} ${review.asked_at}`,
    empty: "No one has asked for a review",
    columns: [
      { title: "Asked", text: (r) => moment(r.asked_at), tone: () => "dim" }, ...whose, ...termColumns,
      { title: "Why", kind: "prose", text: (r) => r.why ?? "" },
      { title: "Outcome", text: (r) => words(r.outcome ?? "none yet"), tone: (r) => r.outcome ? "" : "warn" },
    ],
    actions: (review) => revisionsOf(me.role, review),
  });
  const element = panel("Reviews", rows.element);
  poll(signal, { everyMs: 2000, path: () => "/v1/reviews?sort=newest", take: (/** @type {{reviews: Review[]}} */ body) => rows.show(body.reviews), failing: element });
  return element;
}

/** @param {Visit} visit */
export function tradesView(visit) {
  const { me, signal } = visit;
  const filters = [["trade", "Trade number"], ["account", "Account"], ["symbol", "Symbol"]].map(([name, label]) =>
    textInput(name, { type: "search", placeholder: label, ariaLabel: label, onchange: () => turn([]) }));
  /** @type {string[]} the cursor of each page after the first, down to the one shown */
  let pages = [];
  let next = "";
  const newer = button("Newer", () => turn(pages.slice(0, -1)));
  const older = button("Older", () => turn([...pages, next]));
  const rows = table({
    key: sideKey,
    empty: "No trades",
    columns: [
      timeColumn, ...whose, ...termColumns,
      { title: "Kind", text: (t) => words(t.kind), tone: () => "dim" },
      { title: "Id", kind: "name", text: (t) => t.id ?? "", tone: () => "dim" },
      { title: "With", text: (t) => t.counterparty ?? "" },
      { title: "Status", kind: "name", text: standing, tone: (t) => t.revisions ? "warn" : "dim" },
    ],
    actions: (trade) => revisionsOf(me.role, trade),
  });
  const element = panel("Trades", rows.element, ...filters, newer, older);
  let fresh = true;
  const refresh = poll(signal, {
    everyMs: 2000,
    path: () => `/v1/trades${query({ sort: "newest", after: pages.at(-1) ?? "", ...Object.fromEntries(filters.map(({ name, value }) => [name, value.trim()])) })}`,
    take(/** @type {{trades: Trade[], next?: string}} */ body) {
      // New rows would push another trade's buttons under the pointer.
      if (!fresh && rows.element.querySelector(".actions:hover")) return;
      older.disabled = !(next = body.next ?? "");
      rows.show(body.trades);
      fresh = false;
    },
    failing: element,
  });

  /** @param {string[]} to */
  function turn(to) {
    [pages, fresh, newer.disabled, older.disabled] = [to, true, !to.length, true];
    rows.clear();
    refresh();
  }
  newer.disabled = older.disabled = true;
  calls.addEventListener("wrote", () => (fresh = true), { signal });
  bind(signal, "/", "Filter the trades", () => filters[0].select());
  return el("div", "column", operators.includes(me.role) && reviewList(visit), sized(3, element));
}
