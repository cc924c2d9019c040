// The Statements view: the clearing house's cycles, and what each member or agent pays or collects in one.

/** @import {Column} from "./table.js" */
/** @import {Cycle, Decimal, Entry, Margin, Marked, Statement, Total, Visit} from "./types.js" */

import { download, url, write } from "./api.js";
import { moment } from "./clock.js";
import { grouped } from "./decimal.js";
import { ask, toast } from "./dialog.js";
import { button, el, panel, setText, sized } from "./dom.js";
import { money, sentence, toneOf, words } from "./format.js";
import { poll } from "./poll.js";
import { operators } from "./roles.js";
import { table } from "./table.js";
import { priceIn } from "./ticks.js";

const mostCycles = 200;

/**
 * An amount that is collected if it is positive, and paid if it is negative.
 * @template R
 * @param {string} title
 * @param {(row: R) => Decimal} amount
 * @returns {Column<R>}
 */
const flow = (title, amount) => ({ title, kind: "number", text: (row) => money(amount(row)), tone: (row) => toneOf(amount(row)) || "dim" });

/**
 * @param {string} title
 * @param {Total} name
 */
const totalFlow = (title, name) => flow(title, (/** @type {Statement} */ s) => s.totals[name]);

/**
 * @param {string} title
 * @param {Total} name
 * @returns {Column<Statement>}
 */
function balance(title, name, tone = "") {
  return { title, kind: "number", text: (s) => money(s.totals[name]), tone: (s) => Number(s.totals[name]) ? tone : "dim" };
}

function details() {
  const positions = table({
    key: (/** @type {Marked} */ p) => JSON.stringify(p),
    empty: "No positions",
    columns: [
      { title: "Account", text: (p) => p.account },
      { title: "Symbol", text: (p) => p.symbol },
      { title: "Net", kind: "number", text: (p) => grouped(p.qty) },
      { title: "Marked at", kind: "number", text: (p) => priceIn(p.symbol, p.price) },
      flow("Variation", (p) => p.variation), flow("Premium", (p) => p.premium), flow("Fees", (p) => p.fees),
      { title: "", kind: "name", text: (p) => p.note ?? "", tone: () => "dim" },
    ],
  });
  const margins = table({
    key: (/** @type {Margin} */ m) => JSON.stringify(m),
    empty: "No margin is due",
    columns: [{ title: "Account", text: (m) => m.account }, { title: "Product", text: (m) => m.product }, { title: "Margin", kind: "number", text: (m) => money(m.margin) }],
  });
  const entries = table({
    key: (/** @type {Entry & {line: number}} */ e) => e.line,
    empty: "No other entries",
    columns: [
      { title: "Kind", text: (e) => words(e.kind) }, flow("Amount", (e) => e.amount),
      { title: "For", kind: "prose", text: (e) => [e.account, e.symbol, e.note].filter(Boolean).join(", ") },
    ],
  });
  const element = el("div", "row", sized(2, panel("Positions", positions.element)), el("div", "column", panel("Initial margin", margins.element), panel("Other entries", entries.element)));
  /** @param {Statement | undefined} statement */
  function show(statement) {
    positions.show(statement?.positions ?? []);
    margins.show(statement?.margins ?? []);
    entries.show(statement?.entries.map((entry, line) => ({ ...entry, line })) ?? []);
  }
  return { element, show };
}

function runCycle() {
  ask({
    title: "Run a cycle now?", text: "Every position is marked, and each member gets a statement to pay or collect.", verb: "Run the cycle", grave: true,
    fields: [{ name: "name", label: "Its name", hint: "such as extra-1" }],
    run: (values) => write("POST", "/v1/clearing/cycle", values).then(() => `Cycle ${values.name} has run`),
  });
}

/** @param {Visit} visit */
export function statementsView({ me, signal }) {
  /** @type {Cycle[]} */
  let cycles = [];
  /** @type {Statement[]} */
  let statements = [];
  // A cycle never changes, so it is read once. Until one is picked, the view follows the latest.
  let [picked, loaded, whose] = ["", "", ""];
  const cycle = () => picked || (cycles[0]?.name ?? "");
  const holder = (/** @type {Statement} */ s) => JSON.stringify([s.member, s.origin]);

  const cycleRows = table({
    key: (/** @type {Cycle} */ c) => c.name,
    empty: "No cycle has run yet",
    pick({ name }) {
      picked = name;
      cycleRows.show(cycles);
      load();
    },
    picked: ({ name }) => name === cycle(),
    columns: [{ title: "Cycle", kind: "name", text: (c) => c.name }, { title: "Ran", text: (c) => moment(c.time), tone: () => "dim" }],
  });
  const totals = table({
    key: holder,
    empty: "No statements",
    pick: open,
    picked: (s) => holder(s) === whose,
    columns: [
      { title: "Member", text: (s) => s.member }, { title: "Origin", text: (s) => s.origin, tone: () => "dim" },
      totalFlow("Variation", "variation"), totalFlow("Premium", "premium"), totalFlow("Fees", "fees"), totalFlow("Other", "other"), totalFlow("Net to collect", "net"),
      balance("Collateral", "collateral"), balance("Margin", "initial_margin"), balance("Call", "call", "warn"), balance("Excess", "excess"),
    ],
  });
  const detail = details();

  /** @param {Statement | undefined} statement */
  function open(statement) {
    whose = statement ? holder(statement) : "";
    totals.show(statements);
    detail.show(statement);
  }

  const saves = [["Figures", "csv", ".csv"], ["Trades", "trades", "-trades.csv"], ["Page to print", "html", ".html"]].map(([label, format, ending]) =>
    button(`${label} ↓`, () => download(url`/v1/clearing/statements/${loaded}?format=${format}`, loaded + ending).catch((error) => toast(sentence(error.message)))));
  for (const save of saves) save.disabled = true;
  const list = panel("Cycles", cycleRows.element, operators.includes(me.role) && button("Run one", runCycle));
  const sheet = panel("Statements", totals.element, ...saves);
  const subject = el("span", "subject");
  sheet.querySelector("h2")?.append(subject);

  const load = poll(signal, {
    everyMs: 2000,
    path: () => cycle() === loaded ? "" : url`/v1/clearing/statements/${cycle()}`,
    take(/** @type {{statements: Statement[]}} */ body) {
      [statements, loaded] = [body.statements, cycle()];
      setText(subject, `${loaded}, in ${me.currency}`);
      for (const save of saves) save.disabled = false;
      open(statements.find((s) => holder(s) === whose) ?? statements[0]);
    },
    failing: sheet,
  });
  poll(signal, {
    everyMs: 5000,
    path: () => "/v1/clearing/cycles",
    take(/** @type {{cycles: Cycle[]}} */ body) {
      cycles = body.cycles.slice(-mostCycles).reverse();
      cycleRows.show(cycles);
      load();
    },
    failing: list,
  });
  open(undefined);
  return el("div", "row", el("div", "column side", list), el("div", "column", sheet, sized(2, detail.element)));
}
