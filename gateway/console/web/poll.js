// Keeps a part of the page up to date. A tab holds no connection open, so any number of
// them fit in the six that a browser allows, and there is no stream to resume after a gap.

import { Problem, calls, read } from "./api.js";
import { setText } from "./dom.js";
import { sentence } from "./format.js";

const retryMs = 1000;

/**
 * @template T
 * @typedef {object} Poll
 * @property {number} everyMs
 * @property {() => string} path "" while there is nothing to ask
 * @property {(body: T) => void} take
 * @property {HTMLElement | ((problem: Problem) => void)} failing the panel that shows a problem, or who hears of it
 */

/**
 * Asks until the signal ends: at each interval, after each write, and never while the tab is hidden.
 * @template T
 * @param {AbortSignal} signal
 * @param {Poll<T>} poll
 * @returns {() => void} asks again at once
 */
export function poll(signal, { everyMs, path, take, failing }) {
  let timer = 0;
  let asking = false;
  let wanted = false;

  /** @param {Problem} [problem] */
  function report(problem) {
    if (typeof failing === "function") return problem && failing(problem);
    const line = failing.querySelector(".problem");
    if (line) setText(line, problem ? sentence(problem.message) : "");
  }

  async function ask() {
    clearTimeout(timer);
    wanted = asking;
    if (asking || signal.aborted || document.hidden) return;
    const asked = path();
    const current = () => !signal.aborted && asked === path();
    let pauseMs = everyMs;
    asking = true;
    try {
      if (asked) {
        /** @type {T} */
        const body = await read(asked);
        if (current()) {
          report();
          take(body);
        }
      }
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      if (current()) report(error);
      pauseMs = retryMs;
    } finally {
      asking = false;
      timer = setTimeout(ask, wanted ? 0 : pauseMs);
    }
  }

  calls.addEventListener("wrote", ask, { signal });
  document.addEventListener("visibilitychange", ask, { signal });
  queueMicrotask(ask);
  return ask;
}
