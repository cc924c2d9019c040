// The list of contracts, from which one is chosen.

/** @import {Condition, Contract, Visit} from "./types.js" */

import { countdown } from "./clock.js";
import { padded, places } from "./decimal.js";
import { panel, textInput } from "./dom.js";
import { capital, words } from "./format.js";
import { bind } from "./keys.js";
import { poll } from "./poll.js";
import { table } from "./table.js";

/** @param {Condition} condition */
export const stateName = ({ state }) => state === "continuing" ? "Work-up" : capital(words(state));

/** @param {Condition} condition */
export function stateTone({ state }) {
  return { open: "buy", halted: "sell", work_up: "warn", continuing: "warn", pre_open: "accent" }[state] ?? "dim";
}

/**
 * @param {Visit} visit
 * @param {() => void} changed hears that another has been chosen, or that none is listed
 */
export function contractList({ signal }, changed) {
  /** @type {Contract[] | undefined} */
  let listed;
  let symbol = sessionStorage.getItem("symbol");
  const chosen = () => listed?.find((contract) => contract.symbol === symbol);
  const filter = textInput("filter", { type: "search", placeholder: "Filter", ariaLabel: "Filter the contracts" });
  const matching = () => listed?.filter((c) => c.symbol.toLowerCase().includes(filter.value.trim().toLowerCase())) ?? [];
  const rows = table({
    key: (/** @type {Contract} */ contract) => contract.symbol,
    empty: "No contracts",
    pick: choose,
    picked: (contract) => contract.symbol === symbol,
    columns: [
      { title: "Symbol", kind: "prose", text: (c) => c.symbol },
      { title: "Price", kind: "number", text: (c) => padded(c.reference_price ?? "", places(c.tick)) },
      { title: "State", text: (c) => c.state === "halted" && c.until ? `Halt ${countdown(c.until)}` : stateName(c), tone: (c) => c.state === "open" ? "dim" : stateTone(c) },
    ],
  });
  const element = panel("Contracts", rows.element, filter);

  /** @param {Contract | undefined} contract */
  function choose(contract) {
    if (!contract || contract.symbol === symbol) return;
    sessionStorage.setItem("symbol", (symbol = contract.symbol));
    rows.show(matching());
    element.querySelector(".picked")?.scrollIntoView({ block: "nearest" });
    changed();
  }

  /** @param {number} by */
  const step = (by) => choose(matching()[matching().findIndex((contract) => contract.symbol === symbol) + by]);
  filter.oninput = () => rows.show(matching());
  filter.onkeydown = ({ key }) => {
    if (key !== "Enter") return;
    choose(matching()[0]);
    filter.blur();
  };
  bind(signal, "j", "Next contract", () => step(1));
  bind(signal, "k", "Previous contract", () => step(-1));
  bind(signal, "/", "Filter the contracts", () => filter.select());
  poll(signal, {
    everyMs: 1000,
    path: () => "/v1/contracts",
    take(/** @type {{contracts: Contract[]}} */ { contracts }) {
      const before = chosen()?.symbol;
      listed = contracts;
      if (!chosen()) symbol = (contracts.find(({ state }) => state !== "expired") ?? contracts[0])?.symbol;
      rows.show(matching());
      if (symbol !== before || !symbol) changed();
    },
    failing: element,
  });
  return { element, chosen };
}
