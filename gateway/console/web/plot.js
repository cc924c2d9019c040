// What the charts share: a canvas that follows its box, and axes.

import { el } from "./dom.js";

/**
 * A pen draws inside the axes, from (0, 0) to (width, height).
 * @typedef {{pen: CanvasRenderingContext2D, width: number, height: number}} Sheet
 * @typedef {(value: number) => number} Scale
 */

const margin = { top: 10, left: 8, right: 68, bottom: 20 };

/** @param {string} name of a colour in base.css */
export const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);

/**
 * @template T
 * @param {AbortSignal} signal
 * @param {string} label
 * @param {(sheet: Sheet, data: T) => string | void} draw may return a note to show instead
 */
export function plot(signal, label, draw) {
  const canvas = el("canvas", { role: "img", ariaLabel: label });
  const element = el("div", "plot", canvas);
  /** @type {T | undefined} */
  let shown;

  function paint() {
    const { clientWidth, clientHeight } = element;
    const pen = canvas.getContext("2d");
    if (!pen || !clientWidth) return;
    canvas.width = clientWidth * devicePixelRatio;
    canvas.height = clientHeight * devicePixelRatio;
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.translate(margin.left, margin.top);
    pen.font = `11px ${getComputedStyle(element).fontFamily}`;
    pen.textBaseline = "middle";
    const sheet = { pen, width: clientWidth - margin.left - margin.right, height: clientHeight - margin.top - margin.bottom };
    const note = shown === undefined ? "Loading…" : draw(sheet, shown);
    if (note) write(sheet, note, clientWidth / 2 - margin.left, sheet.height / 2, "center");
  }

  const observer = new ResizeObserver(paint);
  observer.observe(element);
  signal.addEventListener("abort", () => observer.disconnect());
  /** @param {T} [data] */
  function show(data) {
    shown = data;
    paint();
  }
  return { element, show };
}

/**
 * @param {Sheet} sheet
 * @param {string} text
 * @param {number} x
 * @param {number} y
 * @param {CanvasTextAlign} align
 * @param {string} [tone]
 */
export function write({ pen }, text, x, y, align, tone = "dim") {
  pen.fillStyle = colour(tone);
  pen.textAlign = align;
  pen.fillText(text, x, y, align === "left" ? margin.right - 8 : undefined);
}

/**
 * @param {number} low
 * @param {number} high
 * @param {number} from where low is drawn
 * @param {number} to
 * @returns {Scale}
 */
export const linear = (low, high, from, to) => (value) => from + ((value - low) / (high - low || 1)) * (to - from);

/**
 * Round values from low to high.
 * @param {number} low
 * @param {number} high
 * @param {number} most
 * @param {number} grain of which each is a multiple
 */
export function marks(low, high, most, grain) {
  const rough = Math.max(1, (high - low) / Math.max(2, most) / grain);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = grain * power * ([1, 2, 5].find((n) => n * power >= rough) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
}

/**
 * Rules a line across at each value, and names it on the right.
 * @param {Sheet} sheet
 * @param {Scale} y
 * @param {number[]} values
 * @param {(value: number) => string} name
 */
export function rules(sheet, y, values, name) {
  for (const value of values) {
    sheet.pen.fillStyle = colour("line");
    sheet.pen.fillRect(0, Math.round(y(value)), sheet.width, 1);
    write(sheet, name(value), sheet.width + 6, y(value), "left");
  }
}

/**
 * Writes labels under the chart, from left to right, leaving out any that would not fit.
 * @param {Sheet} sheet
 * @param {[x: number, text: string][]} labels
 */
export function captions(sheet, labels) {
  let free = -margin.left;
  for (const [x, text] of labels) {
    const half = sheet.pen.measureText(text).width / 2;
    if (x - half < free) continue;
    write(sheet, text, x, sheet.height + 11, "center");
    free = x + half + 10;
  }
}

/**
 * @param {Sheet} sheet
 * @param {[x: number, y: number][]} points
 * @param {string} tone
 * @param {boolean} [filled] down to the foot of the chart
 */
export function trace({ pen, height }, points, tone, filled = false) {
  if (!points.length) return;
  pen.strokeStyle = pen.fillStyle = colour(tone);
  pen.lineWidth = 1.5;
  pen.lineJoin = pen.lineCap = "round";
  pen.beginPath();
  pen.moveTo(...points[0]);
  for (const point of points) pen.lineTo(...point);
  pen.stroke();
  if (!filled) return;
  pen.lineTo(points[points.length - 1][0], height);
  pen.lineTo(points[0][0], height);
  pen.globalAlpha = 0.15;
  pen.fill();
  pen.globalAlpha = 1;
}
