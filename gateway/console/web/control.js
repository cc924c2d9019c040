// The Control view: what the operator watches over and acts on.

/** @import {Shape} from "./table.js" */
/** @import {Alert, LargePosition, Session, Visit} from "./types.js" */

import { write } from "./api.js";
import { moment } from "./clock.js";
import { grouped } from "./decimal.js";
import { ask } from "./dialog.js";
import { button, el, panel, sized } from "./dom.js";
import { capital, words } from "./format.js";
import { noticeList } from "./notices.js";
import { poll } from "./poll.js";
import { productList } from "./products.js";
import { table } from "./table.js";

/** @type {Shape<Alert>} */
const alerts = {
  key: (alert) => JSON.stringify(alert),
  empty: "No alerts",
  columns: [
    { title: "Time", text: (a) => moment(a.time), tone: () => "dim" },
    { title: "Kind", text: (a) => capital(a.kind), tone: (a) => a.kind === "halt" ? "sell" : "warn" },
    { title: "Product", text: (a) => a.product ?? "" },
    { title: "Account", text: (a) => a.account ?? "" },
    { title: "What", kind: "prose", text: (a) => (a.trade ? `Trade ${a.trade}: ` : "") + a.message },
  ],
};

/** @type {Shape<Session>} */
const sessions = {
  key: (session) => JSON.stringify(session),
  empty: "No sessions",
  columns: [
    { title: "User", text: (s) => s.user },
    { title: "Role", text: (s) => words(s.role), tone: () => "dim" },
    { title: "Firm", text: (s) => s.firm ?? "" },
    { title: "By", text: (s) => s.channel === "binary" ? "Binary" : s.channel.toUpperCase() },
    { title: "From", text: (s) => s.from, tone: () => "dim" },
    { title: "Since", text: (s) => moment(s.since), tone: () => "dim" },
  ],
};

/** @type {Shape<LargePosition>} */
const positions = {
  key: (p) => JSON.stringify([p.controller, p.product, p.symbol]),
  empty: "No position is reportable",
  columns: [
    { title: "Controller", text: (p) => p.controller },
    { title: "In", text: (p) => p.symbol ?? `all of ${p.product}` },
    { title: "Net", kind: "number", text: (p) => grouped(p.net) },
    { title: "Level", text: (p) => p.level, tone: (p) => p.level === "accountable" ? "warn" : "dim" },
  ],
};

function announce() {
  ask({
    title: "Publish a notice", text: "Everyone sees it, so name no account.", verb: "Publish",
    fields: [{ name: "why", label: "Announcement" }, { name: "product", label: "Product", hint: "the whole venue", optional: true }],
    run: (values) => write("POST", "/v1/notices", values).then(() => "The notice is published"),
  });
}

/** @param {Visit} visit */
export function controlView(visit) {
  /**
   * @template R
   * @param {string} title
   * @param {string} path
   * @param {string} field of the answer that holds the rows
   * @param {Shape<R>} shape
   */
  function list(title, path, field, shape) {
    const rows = table(shape);
    const element = panel(title, rows.element);
    poll(visit.signal, { everyMs: 2000, path: () => path, take: (/** @type {Record<string, R[]>} */ body) => rows.show(body[field]), failing: element });
    return element;
  }
  return el("div", "row",
    sized(3, el("div", "column", sized(2, productList(visit)), sized(3, list("Alerts", "/v1/alerts", "alerts", alerts)), sized(2, noticeList(visit, button("Announce", announce))))),
    sized(2, el("div", "column", sized(4, list("Sessions", "/v1/sessions", "sessions", sessions)), sized(3, list("Large positions", "/v1/large-positions?limit=200", "positions", positions)))));
}
