// Turns the API's values into words.

/** @import {Decimal} from "./types.js" */

import { grouped, padded } from "./decimal.js";

/** @param {string} text */
export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** @param {string} text */
export const sentence = (text) => capital(text) + (/[.?!]$/.test(text) ? "" : ".");

/** @param {string} name in snake case */
export const words = (name) => name.replace("work_up", "work-up").replace("pre_open", "pre-open").replaceAll("_", " ");

/**
 * Leaves out fractions of a cent, which credit can have.
 * @param {string} amount
 */
export const money = (amount) => grouped(padded(amount.replace(/(\.\d\d)\d+/, "$1"), 2));

/** @param {number} n */
export const whole = (n) => Math.round(n).toLocaleString("en-US");

/**
 * @param {number} n
 * @param {string} noun
 */
export const counted = (n, noun) => `${whole(n)} ${noun}${n === 1 ? "" : "s"}`;

/** @param {Decimal} value */
export const signed = (value) => (Number(value) > 0 ? "+" : "") + value;

/** @param {Decimal} value */
export const toneOf = (value) => ["sell", "", "buy"][Math.sign(Number(value)) + 1] ?? "";

/**
 * @param {number} value
 * @param {number} step between units
 * @param {string[]} units
 */
function inUnits(value, step, units) {
  let unit = 0;
  for (; value >= 999.5 && unit < units.length - 1; unit++) value /= step;
  return `${Number(value.toPrecision(3))}${units[unit]}`;
}

/** @param {number} ns */
export const nanos = (ns) => inUnits(ns, 1000, [" ns", " µs", " ms", " s"]);

/** @param {number} n */
export const bytes = (n) => inUnits(n, 1024, [" B", " KiB", " MiB", " GiB", " TiB"]);

/** @param {number} n */
export const brief = (n) => inUnits(n, 1000, ["", "k", "M", "G", "T"]);
