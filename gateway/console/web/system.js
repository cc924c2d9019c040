// The System view: how fast the node is, and how full.

/** @import {Sheet} from "./plot.js" */
/** @import {Monitor, Stage, Visit} from "./types.js" */

import { write } from "./api.js";
import { nodeList } from "./cluster.js";
import { ask } from "./dialog.js";
import { button, el, figures, panel, sized } from "./dom.js";
import { bytes, capital, nanos, whole } from "./format.js";
import { drawPercentiles, drawStage, drawThroughput, percentiles, perSecond, rates, stages, traced } from "./latency-charts.js";
import { plot } from "./plot.js";
import { poll } from "./poll.js";
import { table } from "./table.js";

/** @typedef {{name: string, used: string, limit: string, share: number}} Room */

const tightShare = 0.8;

/**
 * @param {Monitor} monitor
 * @returns {Room[]}
 */
function rooms({ arenas, disk }) {
  const list = arenas.map(({ arena, used, limit }) => ({ name: capital(arena), used: whole(used), limit: whole(limit), share: used / limit }));
  if (!disk?.volume_bytes) return list;
  const used = disk.volume_bytes - disk.free_bytes;
  return [...list, { name: "Disk", used: bytes(used), limit: bytes(disk.volume_bytes), share: used / disk.volume_bytes }];
}

/**
 * Counts the arenas and disks that are nearly full. Asking also keeps the venue sampling, so the charts have a past.
 * @param {Visit} visit
 * @param {(count: number) => void} show
 */
export function countTight({ signal }, show) {
  poll(signal, {
    everyMs: 2000,
    path: () => "/v1/monitor",
    take: (/** @type {Monitor} */ monitor) => show(rooms(monitor).filter(({ share }) => share >= tightShare).length),
    failing() {}, // the view says so
  });
}

function snapshot() {
  ask({
    title: "Take a snapshot?", text: "It shortens the next restart, and trading goes on meanwhile.", verb: "Take it",
    async run() {
      /** @type {{seq: number}} */
      const { seq } = await write("POST", "/v1/snapshot");
      return `There is a snapshot at command ${whole(seq)}`;
    },
  });
}

/** @param {Visit} visit */
export function systemView(visit) {
  /** @type {{show: (monitor: Monitor) => void}[]} */
  const charts = [];
  /**
   * @param {string} title
   * @param {(sheet: Sheet, monitor: Monitor) => string | void} draw
   * @param {[label: string, tone: string][]} legend
   */
  function chart(title, draw, legend) {
    const made = plot(visit.signal, title, draw);
    charts.push(made);
    return panel(title, made.element, ...legend.map(([label, tone]) => el("span", `legend ${tone}`, label)));
  }

  /** @type {Monitor} */
  let latest;
  const totals = figures();
  const summary = el("section", { className: "panel headline", ariaLabel: "Totals" }, el("p", "problem"), totals.element, button("Take a snapshot", snapshot));
  const byStage = table({
    key: (/** @type {Stage} */ stage) => stage,
    empty: "",
    columns: [
      { title: "Stage", text: capital },
      ...percentiles.map(([which, title]) => ({ title, kind: /** @type {const} */ ("number"), text: (/** @type {Stage} */ stage) => nanos(latest.latency[stage][which]) })),
    ],
  });
  const room = table({
    key: (/** @type {Room} */ { name }) => name,
    empty: "",
    columns: [
      { title: "Arena", text: (r) => r.name },
      { title: "Used", kind: "number", text: (r) => r.used },
      { title: "Of", kind: "number", text: (r) => r.limit, tone: () => "dim" },
      { title: "Full", kind: "number", text: (r) => `${(100 * r.share).toFixed(1)}%`, share: (r) => r.share, tone: (r) => r.share >= tightShare ? "warn" : "" },
    ],
  });
  poll(visit.signal, {
    everyMs: 1000,
    path: () => "/v1/monitor",
    take(/** @type {Monitor} */ monitor) {
      const { disk, samples } = (latest = monitor);
      const last = samples.at(-1);
      totals.show([
        ["Commands a second", last && whole(perSecond(last, "commands"))], ["Trades a second", last && whole(perSecond(last, "trades"))],
        ["Commands", whole(monitor.commands)], ["Trades", whole(monitor.trades)],
        ["Journal", disk && bytes(disk.journal_bytes)], ["Snapshots", disk && bytes(disk.snapshot_bytes)],
        ["Other files", disk && bytes(disk.other_bytes)], ["Disk free", disk && bytes(disk.free_bytes)],
      ]);
      byStage.show(stages.map(([stage]) => stage));
      room.show(rooms(monitor));
      for (const { show } of charts) show(monitor);
    },
    failing: summary,
  });

  return el("div", "column", summary,
    el("div", "row", ...stages.map(([stage]) =>
      chart(capital(stage), (sheet, { samples }) => drawStage(sheet, samples, stage), traced.map(([, label, tone]) => [label, tone])))),
    el("div", "row", chart("Latency since the start", drawPercentiles, stages), chart("Throughput a second", drawThroughput, rates)),
    el("div", "row", sized(3, panel("Percentiles since the start", byStage.element)), sized(2, panel("Capacity", room.element)), sized(2, nodeList(visit))));
}
