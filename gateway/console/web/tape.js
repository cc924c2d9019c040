// A contract's latest public trades.

/** @import {Contract, Print} from "./types.js" */

import { timeOfDay } from "./clock.js";
import { grouped, padded, places } from "./decimal.js";
import { words } from "./format.js";
import { table } from "./table.js";

/** @param {Print} print */
function remark({ undone, adjusted, kind }) {
  if (undone || adjusted) return undone ? "undone" : "adjusted";
  return kind === "book" ? "" : words(kind);
}

/** @param {() => Contract | undefined} chosen */
export function tape(chosen) {
  return table({
    key: (/** @type {Print} */ print) => print.trade,
    empty: "No trades yet",
    columns: [
      { title: "Time", text: (p) => timeOfDay(p.time), tone: () => "dim" },
      { title: "Price", kind: "number", text: (p) => padded(p.price ?? "package", places(chosen()?.tick ?? "")), tone: (p) => p.undone ? "struck" : p.aggressor ?? "" },
      { title: "Size", kind: "number", text: (p) => grouped(padded(p.qty, places(chosen()?.lot ?? ""))) },
      { title: "Kind", text: remark, tone: () => "dim" },
    ],
  });
}
