// The venue's time, shown in the browser's zone.

/** @import {Time} from "./types.js" */

let aheadMs = 0;

/**
 * Makes countdowns right on a computer whose own clock is not.
 * @param {Time} time
 */
export function setClock(time) {
  aheadMs = Date.parse(time) - Date.now();
}

const now = () => Date.now() + aheadMs;

const timeFormat = new Intl.DateTimeFormat("en-GB", { timeStyle: "medium" });
const zonedFormat = new Intl.DateTimeFormat("en-GB", { timeStyle: "long" });
const dateFormat = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium" });

export const clockFace = () => zonedFormat.format(now());

/** @param {Time | number} time */
export const timeOfDay = (time) => timeFormat.format(new Date(time));

/**
 * Leaves out today's date.
 * @param {Time} time
 */
export function moment(time) {
  const date = dateFormat.format(new Date(time));
  return date === dateFormat.format(now()) ? timeOfDay(time) : `${date} ${timeOfDay(time)}`;
}

/** @param {Time | undefined} until */
export function countdown(until) {
  if (!until) return "";
  const left = Math.max(0, Math.ceil((Date.parse(until) - now()) / 1000));
  const [days, hours, minutes] = [left / 86400, (left / 3600) % 24, (left / 60) % 60].map(Math.floor);
  if (days) return `${days}d ${hours}h`;
  return hours ? `${hours}h ${minutes}m` : `${minutes}:${String(left % 60).padStart(2, "0")}`;
}
