// Each contract's tick, so that its prices have the same number of decimals wherever they stand.

/** @import {Contract, Visit} from "./types.js" */

import { padded, places } from "./decimal.js";
import { poll } from "./poll.js";

/** @type {Map<string, number>} */
const decimals = new Map();

/** @param {Visit} visit */
export function learnTicks({ signal }) {
  poll(signal, {
    everyMs: 60_000,
    path: () => "/v1/contracts",
    take(/** @type {{contracts: Contract[]}} */ { contracts }) {
      for (const { symbol, tick } of contracts) decimals.set(symbol, places(tick));
    },
    failing() {}, // prices are right without it
  });
}

/**
 * @param {string} symbol
 * @param {string} price
 */
export const priceIn = (symbol, price) => padded(price, decimals.get(symbol) ?? 0);
