// A contract's name, state with its countdown, and prices.

/** @import {Condition, Contract} from "./types.js" */

import { countdown, moment } from "./clock.js";
import { stateName, stateTone } from "./contracts.js";
import { minus, padded, places } from "./decimal.js";
import { el, figures, setText } from "./dom.js";
import { signed, toneOf } from "./format.js";

/** @type {Record<string, string>} */
const whatFollows = { open: "closes", halted: "resumes", closed: "opens", pre_open: "opens" };

export function headline() {
  const name = el("h2");
  const state = el("span", { role: "timer" });
  const prices = figures();
  const element = el("section", { className: "panel headline", ariaLabel: "Contract" }, el("div", "", name, state), prices.element);

  /**
   * @param {Contract} contract
   * @param {Condition} now
   */
  function show({ symbol, tick }, now) {
    const price = (/** @type {string | undefined} */ value) => value && padded(value, places(tick));
    const range = (/** @type {(string | undefined)[]} */ ...ends) => ends.some(Boolean) ? ends.map((end) => price(end) ?? "none").join(" – ") : undefined;
    const change = now.reference_price && now.opening_price && minus(now.reference_price, now.opening_price);
    setText(name, symbol);
    setText(state, [
      stateName(now) + (now.workup_price ? ` at ${price(now.workup_price)}` : ""),
      now.collecting && "collecting orders",
      now.until && `${whatFollows[now.state] ?? "ends"} in ${countdown(now.until)}`,
    ].filter(Boolean).join(" · "));
    state.className = `pill ${stateTone(now)}`;
    prices.show([
      ["Last", price(now.reference_price) ?? "none"],
      ["Change", change && signed(padded(change, places(tick))), change && toneOf(change)],
      ["Opening", price(now.opening_price)],
      ["Settlement", price(now.settlement_price)],
      ["Band", now.price_band && `± ${now.price_band}`],
      ["Daily limit", range(now.low_limit, now.high_limit)],
      ["Halts outside", range(now.low_calm, now.high_calm)],
      ["Expires", now.expires && moment(now.expires)],
    ]);
  }
  return { element, show };
}
