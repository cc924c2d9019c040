// The depth ladder: offers above bids, with the user's own orders beside them.

/** @import {Contract, Decimal, Level, Order, Screen, Side} from "./types.js" */

import { grouped, minus, padded, places, sum } from "./decimal.js";
import { el, panel, setText } from "./dom.js";

/** @param {((price: Decimal) => void) | undefined} pick hears of a click on a level */
export function ladder(pick) {
  const halves = { sell: el("div", "half asks"), buy: el("div", "half bids") };
  const spread = el("div", "spread", "Loading…");
  const titles = el("div", "rung titles", el("span", "", pick ? "Mine" : ""), el("span", "", "Price"), el("span", "", "Size"));
  const element = panel("Book", el("div", `ladder ${pick ? "pickable" : ""}`, titles, halves.sell, spread, halves.buy));

  function rung() {
    const price = el("span", "price");
    // On the press, since the level may have moved by the release.
    return el("div", { className: "rung", onmousedown: (event) => (event.preventDefault(), pick?.(price.textContent ?? "")) }, el("span", "mine"), price, el("span", "gauge"));
  }

  /**
   * @param {Screen} screen
   * @param {Contract} contract
   * @param {Order[]} orders
   */
  function show({ bids, asks }, { symbol, tick, lot }, orders) {
    const largest = Math.max(...[...bids, ...asks].map(({ qty }) => Number(qty)));
    /** @type {[Side, Level[]][]} */
    const sides = [["buy", bids], ["sell", asks]];
    for (const [side, levels] of sides) {
      const half = halves[side];
      while (half.childElementCount > levels.length) half.lastElementChild?.remove();
      while (half.childElementCount < levels.length) half.append(rung());
      const resting = orders.filter((o) => o.symbol === symbol && o.side === side && o.status === "open" && !o.hidden);
      levels.forEach(({ price, qty }, i) => {
        const [mine, priceCell, size] = half.children[i].querySelectorAll("span");
        const own = resting.filter((o) => o.price === price).map((o) => o.open);
        setText(mine, own.length ? grouped(sum(...own)) : "");
        setText(priceCell, padded(price, places(tick)));
        setText(size, grouped(padded(qty, places(lot))));
        size.style.setProperty("--share", String(Number(qty) / largest));
      });
    }
    if (bids.length && asks.length) setText(spread, `Spread ${padded(minus(asks[0].price, bids[0].price), places(tick))}`);
    else setText(spread, bids.length ? "No offers" : asks.length ? "No bids" : "The book is empty");
  }

  function clear() {
    halves.buy.replaceChildren();
    halves.sell.replaceChildren();
    setText(spread, "Loading…");
  }
  return { element, show, clear };
}
