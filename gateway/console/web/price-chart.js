// A contract's prices as candles, with volume beneath.

/** @import {Sheet} from "./plot.js" */
/** @import {Bar, Contract, Visit} from "./types.js" */

import { url } from "./api.js";
import { timeOfDay } from "./clock.js";
import { padded, places } from "./decimal.js";
import { panel, select } from "./dom.js";
import { captions, colour, linear, marks, plot, rules, write } from "./plot.js";
import { poll } from "./poll.js";

const narrowestBar = 7;
const volumeShare = 0.16;

/**
 * @param {Sheet} sheet
 * @param {{bars: Bar[], tick: string}} data
 */
function draw(sheet, { bars: all, tick }) {
  const { pen, width, height } = sheet;
  const last = all.at(-1);
  if (!last) return "No trades yet";
  const room = Math.max(1, Math.floor(width / narrowestBar));
  const bars = all.slice(-room);
  const pitch = width / Math.min(room, Math.max(bars.length, 40));
  const x = (/** @type {number} */ i) => Math.round(width - (bars.length - i - 0.5) * pitch);
  const low = Math.min(...bars.map((bar) => Number(bar.low))) - Number(tick);
  const high = Math.max(...bars.map((bar) => Number(bar.high))) + Number(tick);
  const y = linear(low, high, height * (1 - volumeShare) - 6, 0);
  const lastY = y(Number(last.close));
  rules(sheet, y, marks(low, high, height / 36, Number(tick)), (value) => Math.abs(y(value) - lastY) < 14 ? "" : value.toFixed(places(tick)));
  const apart = Math.ceil(90 / pitch);
  captions(sheet, bars.flatMap((bar, i) => (bars.length - 1 - i) % apart ? [] : [[x(i), timeOfDay(bar.time)]]));

  const mostVolume = Math.max(...bars.map((bar) => Number(bar.volume)));
  const half = Math.max(1, Math.min(5, Math.floor(pitch * 0.33)));
  bars.forEach((bar, i) => {
    const [open, close, top, bottom] = [bar.open, bar.close, bar.high, bar.low].map((price) => Math.round(y(Number(price))));
    pen.fillStyle = colour("edge");
    pen.fillRect(x(i) - half, height, 2 * half + 1, (-Number(bar.volume) / mostVolume) * height * volumeShare);
    const move = Number(bar.close) - Number(bar.open) || Number(bar.close) - Number(bars[i - 1]?.close ?? bar.close);
    pen.fillStyle = colour(move < 0 ? "sell" : "buy");
    pen.fillRect(x(i), top, 1, bottom - top + 1);
    pen.fillRect(x(i) - half, Math.min(open, close), 2 * half + 1, Math.abs(open - close) + 1);
  });
  pen.fillStyle = colour("edge");
  pen.fillRect(width + 2, lastY - 8, 64, 16);
  write(sheet, padded(last.close, places(tick)), width + 6, lastY, "left", "text");
}

/**
 * @param {Visit} visit
 * @param {() => Contract | undefined} chosen
 */
export function priceChart({ signal }, chosen) {
  const chart = plot(signal, "Prices over time", draw);
  const width = select("width", [["1s", "1 second"], ["15s", "15 seconds"], ["5m", "5 minutes"]]);
  width.ariaLabel = "Each bar covers";
  width.value = sessionStorage.getItem("width") ?? width.value;
  const element = panel("Price", chart.element, width);
  const refresh = poll(signal, {
    everyMs: 1000,
    path() {
      const contract = chosen();
      return contract ? url`/v1/bars/${contract.symbol}?width=${width.value}` : "";
    },
    take: (/** @type {{bars: Bar[]}} */ { bars }) => chart.show({ bars, tick: chosen()?.tick ?? "1" }),
    failing: element,
  });
  function restart() {
    sessionStorage.setItem("width", width.value);
    chart.show();
    refresh();
  }
  width.onchange = restart;
  return { element, restart };
}
