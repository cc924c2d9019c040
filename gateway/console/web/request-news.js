// What has happened in the user's requests, on either side.

/** @import {News, Touch, Visit} from "./types.js" */

import { timeOfDay } from "./clock.js";
import { panel } from "./dom.js";
import { capital } from "./format.js";
import { poll } from "./poll.js";
import { table } from "./table.js";

/** @param {Touch} touch */
function touchText({ symbol, bid_price, bid_qty, ask_price, ask_qty }) {
  return `${symbol} has ${bid_price ? `${bid_qty} bid at ${bid_price}` : "no bid"} and ${ask_price ? `${ask_qty} offered at ${ask_price}` : "no offer"}`;
}

/** @param {News} item */
function told({ news, own, firm, side, price, books }) {
  const quoter = own ? firm ?? "A respondent" : "You";
  const at = price ? ` at ${price}` : "";
  return {
    quoted: `${quoter} ${side === "buy" ? "bid" : "offered"}${at}${books ? `. On the book, ${books.map(touchText).join("; ")}` : ""}`,
    withdrawn: `${quoter} withdrew`,
    passed: `${quoter} passed`,
    target: `${own ? "Your" : "Their"} target is ${price}`,
    refresh: `${own ? "You" : "They"} asked for fresh prices`,
    accepted: own ? `You accepted ${firm ?? "a quote"}${at}` : `Your quote is accepted${at}`,
    reopened: "Open again: the accepted quote was changed or withdrawn",
    traded: `Traded${at}`,
    lapsed: "Lapsed: it was not affirmed in time",
  }[news] ?? capital(news);
}

/** @param {Visit} visit */
export function requestNews({ signal }) {
  const rows = table({
    key: (/** @type {News} */ item) => JSON.stringify(item),
    empty: "Nothing yet",
    columns: [
      { title: "Time", text: (n) => timeOfDay(n.time), tone: () => "dim" },
      { title: "No.", kind: "number", text: (n) => String(n.deal) },
      { title: "What", kind: "prose", text: told, tone: (n) => ({ traded: "buy", target: "accent", refresh: "accent", accepted: "warn" })[n.news] ?? "" },
    ],
  });
  const element = panel("News", rows.element);
  poll(signal, { everyMs: 1000, path: () => "/v1/deal-news", take: (/** @type {{news: News[]}} */ { news }) => rows.show(news), failing: element });
  return element;
}
