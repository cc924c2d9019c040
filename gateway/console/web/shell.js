// The frame around the views: who is signed in, whether the venue answers, and the way between views.

/** @import {Problem} from "./api.js" */
/** @import {Me, Role, Visit} from "./types.js" */

import { accountsView } from "./accounts.js";
import { pace } from "./api.js";
import { clockFace, setClock } from "./clock.js";
import { controlView } from "./control.js";
import { button, el, setText } from "./dom.js";
import { words } from "./format.js";
import { bind, listKeys } from "./keys.js";
import { marketView } from "./market.js";
import { poll } from "./poll.js";
import { countRequests, requestsView } from "./requests.js";
import { everyone, operators, overseers, readers, traders } from "./roles.js";
import { statementsView } from "./statements.js";
import { countTight, systemView } from "./system.js";
import { learnTicks } from "./ticks.js";
import { tradesView } from "./trades.js";
import { trouble } from "./trouble.js";

/**
 * @typedef {object} View
 * @property {string} name
 * @property {Role[]} roles
 * @property {(visit: Visit) => HTMLElement} build
 * @property {(visit: Visit, show: (count: number) => void) => void} [waiting] counts what needs attention there, whichever view is open
 */

/** @type {View[]} */
const views = [
  { name: "Market", roles: everyone, build: marketView },
  { name: "Requests", roles: traders, build: requestsView, waiting: countRequests },
  { name: "Trades", roles: readers, build: tradesView },
  { name: "Accounts", roles: readers, build: accountsView },
  { name: "Statements", roles: overseers, build: statementsView },
  { name: "Control", roles: operators, build: controlView },
  { name: "System", roles: operators, build: systemView, waiting: countTight },
];

/**
 * @param {Visit} visit
 * @param {HTMLElement} main
 */
function navigation(visit, main) {
  const { me, signal } = visit;
  const own = views.filter(({ roles }) => roles === everyone || roles.includes(me.role));
  const links = own.map(({ name, waiting }, i) => {
    const badge = el("span", "badge");
    const link = el("a", { href: `#${name.toLowerCase()}` }, name, badge);
    waiting?.(visit, (count) => setText(badge, count ? String(count) : ""));
    bind(signal, String(i + 1), name, () => link.click());
    return link;
  });
  let viewing = new AbortController();
  function open() {
    const chosen = Math.max(0, links.findIndex(({ hash }) => hash === location.hash));
    links.forEach((link, i) => link.ariaCurrent = i === chosen ? "page" : null);
    viewing.abort();
    viewing = new AbortController();
    main.replaceChildren(own[chosen].build({ me, signal: viewing.signal }));
    document.title = `${own[chosen].name} · ${me.user} · ${me.venue}`;
  }
  addEventListener("hashchange", open, { signal });
  signal.addEventListener("abort", () => viewing.abort());
  open();
  return el("nav", "", ...links);
}

/**
 * @param {Visit} visit
 * @param {(problem?: Problem) => void} signOut
 */
export function shell(visit, signOut) {
  const { me, signal } = visit;
  pace(me.message_rate);
  setClock(me.time);
  learnTicks(visit);
  const main = el("main");
  const link = el("span", "link", "Live");
  const clock = el("span", "dim", clockFace());
  const banner = el("p", { className: "banner", role: "alert" });
  const about = [me.user !== me.role && words(me.role), me.firm].map((part) => part ? ` · ${part}` : "");
  const who = el("span", "", me.user, el("span", "dim", about.join("")));
  const bar = el("header", "", el("h1", "", el("img", { src: "/console/icon.svg", alt: "" }), me.venue), navigation(visit, main),
    link, clock, who, button("Keys", listKeys), button("Sign out", () => signOut()));
  const frame = el("div", "shell", bar, banner, main);
  bind(signal, "?", "This list", listKeys);

  const ticking = setInterval(() => setText(clock, clockFace()), 250);
  signal.addEventListener("abort", () => clearInterval(ticking));

  /** @param {Problem} [problem] */
  function showLink(problem) {
    frame.classList.toggle("stale", problem !== undefined);
    setText(link, problem ? "Reconnecting" : "Live");
    const told = el("span", "", ...(problem ? [...trouble(problem), " What you see is out of date. Trying again…"] : []));
    if (told.textContent !== banner.textContent) banner.replaceChildren(...told.childNodes);
  }
  poll(signal, {
    everyMs: 1000,
    path: () => "/v1/me",
    take(/** @type {Me} */ latest) {
      if (latest.user !== me.user || latest.role !== me.role || latest.firm !== me.firm) location.reload();
      pace(latest.message_rate);
      setClock(latest.time);
      showLink();
    },
    failing: (problem) => problem.status === 401 ? signOut(problem) : showLink(problem),
  });
  return frame;
}
