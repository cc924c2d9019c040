// The size that is bid or offered at each price or better.

/** @import {Sheet} from "./plot.js" */
/** @import {Contract, Level, Screen} from "./types.js" */

import { places } from "./decimal.js";
import { brief } from "./format.js";
import { captions, linear, marks, rules, trace } from "./plot.js";

/** @param {Level[]} levels best first */
function cumulated(levels) {
  let total = 0;
  return levels.map(({ price, qty }) => ({ price: Number(price), before: total, total: (total += Number(qty)) }));
}

/**
 * @param {Sheet} sheet
 * @param {{screen: Screen, contract: Contract}} data
 */
export function drawDepth(sheet, { screen, contract }) {
  const [bids, asks] = [cumulated(screen.bids), cumulated(screen.asks)];
  const all = [...bids, ...asks];
  if (!all.length) return "The book is empty";
  const tick = Number(contract.tick);
  const middle = ((bids[0] ?? asks[0]).price + (asks[0] ?? bids[0]).price) / 2;
  // The nearer of the two far ends sets the range, so that one stray order does not flatten the rest.
  const reaches = [bids, asks].filter((side) => side.length).map((side) => Math.abs(side[side.length - 1].price - middle));
  const reach = Math.min(Math.max(...reaches), 2 * Math.min(...reaches)) * 1.05 + tick;
  const within = (/** @type {{price: number}} */ level) => Math.abs(level.price - middle) <= reach;
  const most = Math.max(...all.filter(within).map(({ total }) => total)) * 1.1;
  const x = linear(middle - reach, middle + reach, 0, sheet.width);
  const y = linear(0, most, sheet.height, 0);
  rules(sheet, y, marks(0, most, sheet.height / 30, Number(contract.lot)), brief);
  captions(sheet, marks(middle - reach, middle + reach, sheet.width / 80, tick).map((price) => [x(price), price.toFixed(places(contract.tick))]));
  for (const [side, tone, edge] of /** @type {const} */ ([[bids, "buy", 0], [asks, "sell", sheet.width]])) {
    /** @type {[number, number][]} */
    const steps = side.filter(within).flatMap(({ price, before, total }) => [[x(price), y(before)], [x(price), y(total)]]);
    // Past the last level that was sent, a truncated book is unknown, not flat.
    if (steps.length && !(screen.truncated && side.every(within))) steps.push([edge, steps[steps.length - 1][1]]);
    trace(sheet, steps, tone, true);
  }
}
