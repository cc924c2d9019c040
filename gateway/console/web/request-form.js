// The form that opens a request for quote.

/** @import {Choices} from "./dom.js" */
/** @import {Contract, Visit} from "./types.js" */

import { write } from "./api.js";
import { onSubmit, toast } from "./dialog.js";
import { button, el, labelled, offer, panel, select, textInput } from "./dom.js";
import { counted } from "./format.js";
import { bind } from "./keys.js";
import { poll } from "./poll.js";

/** @type {Choices} */
const forms = [
  ["core", "Core: the quoter affirms"], ["firm", "Firm: trades on acceptance"], ["anonymous", "Firm and anonymous"], ["portfolio", "Portfolio: many legs"],
];

/**
 * @param {Visit} visit
 * @param {HTMLSelectElement} account
 */
export function requestForm({ signal }, account) {
  /** @type {Choices} */
  let symbols = [];
  /** @type {Set<{side: HTMLSelectElement, qty: HTMLInputElement, symbol: HTMLSelectElement}>} */
  const legs = new Set();
  const more = button("Add a leg", () => addLeg().qty.focus());
  const firms = el("div", "firms");
  const kind = select("form", forms);
  const twoWay = el("input", { type: "checkbox", name: "two_way" });
  const problem = el("p", { className: "problem", role: "alert" });
  const form = el("form", "request",
    el("fieldset", "", el("legend", "", "You would"), more), el("fieldset", "", el("legend", "", "Ask"), firms), labelled("Kind", kind),
    el("label", "check", twoWay, "Ask for both a bid and an offer"), el("button", "primary", "Send the request"), problem);
  const element = panel("New request", form, account);

  function addLeg() {
    const leg = {
      side: select("side", [["buy", "Buy"], ["sell", "Sell"]]),
      qty: textInput("qty", { required: true, placeholder: "Size", ariaLabel: "Size" }),
      symbol: select("symbol", symbols),
    };
    [leg.side.ariaLabel, leg.symbol.ariaLabel] = ["Side", "Contract"];
    const remove = button("×", () => legs.delete(leg) && row.remove());
    remove.ariaLabel = "Remove this leg";
    const row = el("div", "leg", leg.side, leg.qty, leg.symbol, remove);
    more.before(row);
    legs.add(leg);
    return leg;
  }
  addLeg();
  const ticked = () => Array.from(firms.querySelectorAll("input")).filter(({ checked }) => checked).map(({ value }) => value);

  poll(signal, {
    everyMs: 10_000,
    path: () => "/v1/contracts",
    take(/** @type {{contracts: Contract[]}} */ { contracts }) {
      symbols = contracts.filter(({ near, state }) => !near && state !== "expired").map(({ symbol }) => [symbol, symbol]);
      for (const { symbol } of legs) offer(symbol, symbols);
    },
    failing: element,
  });
  poll(signal, {
    everyMs: 10_000,
    path: () => "/v1/respondents",
    take(/** @type {{respondents: {firm: string, affiliated: boolean}[]}} */ { respondents }) {
      const chosen = ticked();
      const boxes = el("div", "", ...respondents.map(({ firm, affiliated }) =>
        el("label", "check", el("input", { type: "checkbox", value: firm, checked: chosen.includes(firm) }), firm + (affiliated ? " (affiliate)" : ""))));
      if (!respondents.length) boxes.append("No other firm can be asked");
      if (boxes.textContent !== firms.textContent) firms.replaceChildren(...boxes.childNodes);
    },
    failing: element,
  });

  onSubmit(form, problem, async () => {
    const anonymous = kind.value === "anonymous";
    /** @type {{rfq: number, asked: number}} */
    const { rfq, asked } = await write("POST", "/v1/rfqs", {
      account: account.value, to: ticked(), form: anonymous ? "firm" : kind.value, anonymous, two_way: twoWay.checked,
      legs: Array.from(legs, ({ side, qty, symbol }) => ({ side: side.value, qty: qty.value.trim(), symbol: symbol.value })),
    });
    for (const { qty } of legs) qty.value = "";
    toast(`Request ${rfq} is with ${counted(asked, "firm")}`);
  });
  bind(signal, "n", "New request", () => form.querySelector("select")?.focus());
  return element;
}
