// Latency and throughput: second by second, and by percentile since the start.

/** @import {Scale, Sheet} from "./plot.js" */
/** @import {Monitor, Percentiles, Sample, Stage} from "./types.js" */

import { timeOfDay } from "./clock.js";
import { brief, nanos } from "./format.js";
import { captions, linear, marks, rules, trace } from "./plot.js";

/** @type {[Stage, tone: string][]} */
export const stages = [["queue", "accent"], ["match", "buy"], ["journal", "warn"], ["total", "text"]];

/** @type {[keyof Percentiles, label: string][]} */
export const percentiles = [["p50_ns", "p50"], ["p90_ns", "p90"], ["p99_ns", "p99"], ["p999_ns", "p99.9"], ["p9999_ns", "p99.99"], ["max_ns", "max"]];

/** @type {[keyof Percentiles, label: string, tone: string][]} */
export const traced = [["max_ns", "max", "dim"], ["p99_ns", "p99", "warn"], ["p50_ns", "p50", "accent"]];

/** @type {["commands" | "trades", tone: string][]} */
export const rates = [["commands", "accent"], ["trades", "buy"]];

const spanMs = 120_000;
const waiting = "Waiting for the first samples";

/**
 * @param {Sample} sample
 * @param {"commands" | "trades"} what
 */
export const perSecond = (sample, what) => sample[what] / (sample.span_ns / 1e9);

/**
 * Rules powers of ten around some durations.
 * @param {Sheet} sheet
 * @param {number[]} values
 * @returns {Scale}
 */
function decades(sheet, values) {
  const log = (/** @type {number} */ ns) => Math.log10(Math.max(1, ns));
  const low = Math.floor(log(Math.min(...values)));
  const high = Math.max(low + 1, Math.ceil(log(Math.max(...values))));
  const y = linear(low, high, sheet.height, 0);
  rules(sheet, y, marks(low, high, sheet.height / 16, 1), (power) => nanos(10 ** power));
  return (ns) => y(log(ns));
}

/**
 * Draws the axis of the last two minutes, and returns their samples in unbroken runs.
 * @param {Sheet} sheet
 * @param {Sample[]} samples at least one
 */
function timeline(sheet, samples) {
  const end = Date.parse(samples[samples.length - 1].time);
  const scale = linear(end - spanMs, end, 0, sheet.width);
  captions(sheet, marks(end - spanMs, end, Infinity, sheet.width > 560 ? 15_000 : sheet.width > 280 ? 30_000 : 60_000).map((time) => [scale(time), timeOfDay(time)]));
  /** @type {{x: number, sample: Sample}[][]} */
  const runs = [];
  let reached = -Infinity;
  for (const sample of samples) {
    const time = Date.parse(sample.time);
    if (time < end - spanMs) continue;
    if (time - sample.span_ns / 1e6 > reached + 100) runs.push([]);
    runs[runs.length - 1].push({ x: scale(time), sample });
    reached = time;
  }
  return runs;
}

/**
 * @param {Sheet} sheet
 * @param {Sample[]} all
 * @param {Stage} stage
 */
export function drawStage(sheet, all, stage) {
  const samples = all.filter(({ latency }) => latency[stage].count);
  if (!samples.length) return waiting;
  const runs = timeline(sheet, samples);
  const y = decades(sheet, runs.flat().flatMap(({ sample }) => traced.map(([which]) => sample.latency[stage][which])));
  for (const [which, , tone] of traced) {
    for (const run of runs) trace(sheet, run.map(({ x, sample }) => [x, y(sample.latency[stage][which])]), tone);
  }
}

/**
 * @param {Sheet} sheet
 * @param {Monitor} monitor
 */
export function drawThroughput(sheet, { samples }) {
  if (!samples.length) return waiting;
  const runs = timeline(sheet, samples);
  const most = 1.15 * Math.max(1, ...runs.flat().flatMap(({ sample }) => rates.map(([what]) => perSecond(sample, what))));
  const y = linear(0, most, sheet.height, 0);
  rules(sheet, y, marks(0, most, sheet.height / 30, 1), brief);
  for (const [what, tone] of rates) {
    for (const run of runs) trace(sheet, run.map(({ x, sample }) => [x, y(perSecond(sample, what))]), tone, true);
  }
}

/**
 * @param {Sheet} sheet
 * @param {Monitor} monitor
 */
export function drawPercentiles(sheet, { latency }) {
  if (!latency.total.count) return waiting;
  const y = decades(sheet, stages.flatMap(([stage]) => percentiles.map(([which]) => latency[stage][which])));
  const x = linear(0, percentiles.length - 1, 12, sheet.width - 12);
  captions(sheet, percentiles.map(([, label], i) => [x(i), label]));
  for (const [stage, tone] of stages) trace(sheet, percentiles.map(([which], i) => [x(i), y(latency[stage][which])]), tone);
}
