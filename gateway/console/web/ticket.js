// The order ticket.

/** @import {Contract, Decimal, Outcome, Visit} from "./types.js" */

import { randomText, write } from "./api.js";
import { grouped, isDecimal, padded, places, negated, sum } from "./decimal.js";
import { onSubmit } from "./dialog.js";
import { el, labelled, panel, select, setText, textInput } from "./dom.js";
import { capital, words } from "./format.js";
import { bind } from "./keys.js";

/** @param {Outcome} outcome */
function told({ id, status, filled, open, cause }) {
  const parts = [filled !== "0" && `${grouped(filled)} filled`];
  if (status === "cancelled") parts.push(`${filled === "0" ? "" : "the rest "}cancelled (${words(cause ?? "")})`);
  else if (status !== "filled") parts.push(`${grouped(open)} ${status}`);
  return `${id}: ${parts.filter(Boolean).join(", ")}`;
}

/**
 * Makes the arrow keys move a field by a step.
 * @param {HTMLInputElement} input
 * @param {() => {step?: Decimal, start?: Decimal}} steps
 */
function stepping(input, steps) {
  input.onkeydown = (event) => {
    const { step, start } = steps();
    if (!step || !["ArrowUp", "ArrowDown"].includes(event.key)) return;
    event.preventDefault();
    const next = isDecimal(input.value) ? sum(input.value, event.key === "ArrowUp" ? step : negated(step)) : start;
    input.value = padded(next ?? input.value, places(step));
    input.dispatchEvent(new Event("input", { bubbles: true }));
  };
}

/**
 * @param {Visit} visit
 * @param {() => Contract | undefined} chosen
 * @param {HTMLSelectElement} account
 */
export function ticket({ signal }, chosen, account) {
  const [buy, sell] = ["buy", "sell"].map((value) => el("input", { type: "radio", name: "side", value, checked: value === "buy" }));
  const type = select("type", [["limit", "Limit"], ["post_only", "Post only"], ["market", "Market"]]);
  const tif = select("tif", [["day", "Day"], ["ioc", "IOC"], ["fok", "FOK"], ["gtc", "GTC"]]);
  const qty = textInput("qty", { required: true, inputMode: "decimal" });
  const price = textInput("price", { required: true });
  const extras = [textInput("display", { placeholder: "all" }), textInput("stop", { placeholder: "none" }), textInput("id", { placeholder: "any" })];
  const send = el("button");
  const problem = el("p", { className: "problem", role: "alert" });
  const outcome = el("p", { className: "outcome", role: "status" });
  const form = el("form", "ticket",
    el("div", "sides", el("label", "buy", buy, "Buy"), el("label", "sell", sell, "Sell")), type, tif,
    labelled("Size", qty), labelled("Price", price), ...["Show", "Stop", "Id"].map((label, i) => labelled(label, extras[i])), send, problem, outcome);
  type.ariaLabel = "Type";
  tif.ariaLabel = "Time in force";
  const side = () => sell.checked ? "sell" : "buy";

  function describe() {
    price.disabled = type.value === "market";
    const terms = price.disabled ? "at market" : price.value && `at ${price.value}`;
    setText(send, [capital(side()), grouped(qty.value), chosen()?.symbol, terms].filter(Boolean).join(" "));
    send.className = `send ${side()}`;
  }
  form.oninput = describe;
  stepping(price, () => ({ step: chosen()?.tick, start: chosen()?.reference_price }));
  stepping(qty, () => ({ step: chosen()?.lot, start: chosen()?.lot }));

  onSubmit(form, problem, async () => {
    setText(outcome, "");
    const given = Object.fromEntries(extras.map(({ name, value }) => [name, value.trim()]).filter(([, value]) => value));
    setText(outcome, told(await write("POST", "/v1/orders", {
      id: `c-${randomText(4)}`, ...given, account: account.value, symbol: chosen()?.symbol, side: side(), qty: qty.value.trim(),
      price: price.disabled ? "market" : price.value.trim(), tif: tif.value, post_only: type.value === "post_only" || undefined,
    })));
    // So that a second Enter sends nothing.
    qty.value = extras[2].value = "";
    describe();
  });

  for (const radio of [buy, sell]) {
    bind(signal, radio.value[0], `${capital(radio.value)}: go to the ticket`, () => {
      radio.click();
      qty.select();
    });
  }
  describe();
  return {
    element: panel("Ticket", form, account),
    /** @param {Decimal} value */
    setPrice(value) {
      price.value = value;
      if (type.value === "market") type.value = "limit";
      describe();
      qty.select();
    },
    /** Forgets the figures, which were meant for another contract. */
    clear() {
      for (const input of [qty, price, ...extras]) input.value = "";
      setText(problem, "");
      describe();
    },
  };
}
