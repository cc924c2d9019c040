// Exact arithmetic on the API's decimals. Only the drawing of charts and bars uses floating point.

/** @import {Decimal} from "./types.js" */

/** @param {string} text */
export const isDecimal = (text) => /^-?\d+(\.\d+)?$/.test(text);

/** @param {Decimal} value */
export const places = (value) => value.split(".")[1]?.length ?? 0;

/**
 * @param {Decimal} value
 * @param {number} scale at least its places
 */
function scaled(value, scale) {
  return BigInt(value.replace(".", "") + "0".repeat(scale - places(value)));
}

/**
 * @param {bigint} units
 * @param {number} scale
 * @returns {Decimal} with no trailing zeros
 */
function unscaled(units, scale) {
  const digits = (units < 0n ? -units : units).toString().padStart(scale + 1, "0");
  const whole = digits.slice(0, digits.length - scale);
  const fraction = digits.slice(whole.length).replace(/0+$/, "");
  return (units < 0n ? "-" : "") + whole + (fraction && `.${fraction}`);
}

/** @param {Decimal[]} values */
export function sum(...values) {
  const scale = Math.max(0, ...values.map(places));
  return unscaled(values.reduce((total, value) => total + scaled(value, scale), 0n), scale);
}

/** @param {Decimal} value */
export const negated = (value) => unscaled(-scaled(value, places(value)), places(value));

/**
 * @param {Decimal} a
 * @param {Decimal} b
 */
export const minus = (a, b) => sum(a, negated(b));

/**
 * Adds zeros so that a column's points line up. It never rounds, and leaves a word such as "market" alone.
 * @param {string} value
 * @param {number} least places
 */
export function padded(value, least) {
  const missing = least - places(value);
  return !isDecimal(value) || missing <= 0 ? value : value + (places(value) ? "" : ".") + "0".repeat(missing);
}

/**
 * Puts commas between thousands, and leaves a word alone.
 * @param {string} value
 */
export function grouped(value) {
  return isDecimal(value) ? value.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ",")) : value;
}
