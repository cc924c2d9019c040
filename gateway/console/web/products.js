// The operator's list of products, to halt, resume and limit them.

/** @import {Product, Visit} from "./types.js" */

import { url, write } from "./api.js";
import { ask } from "./dialog.js";
import { panel } from "./dom.js";
import { cancelled } from "./orders.js";
import { poll } from "./poll.js";
import { table } from "./table.js";

const why = { name: "why", label: "Why, which is published as a notice" };

/** @param {Product} product */
function halt({ product }) {
  ask({
    title: `Halt ${product}?`, text: "Trading stops in all its contracts, and every resting order is cancelled.", verb: "Halt", grave: true,
    fields: [why, { name: "pause", label: "For how long, such as 30s or 5m", hint: "until it is resumed", optional: true }],
    run: async (values) => `${product} is halted; ${cancelled(await write("POST", url`/v1/products/${product}/halt`, values))}`,
  });
}

/** @param {Product} product */
function resume({ product }) {
  ask({
    title: `Resume ${product}?`, verb: "Resume", fields: [why],
    run: (values) => write("POST", url`/v1/products/${product}/resume`, values).then(() => `${product} is resumed`),
  });
}

/** @param {Product} product */
function limit({ product, price_band = "none", daily_limit = "none" }) {
  ask({
    title: `Price limits of ${product}`, text: "Each is a distance such as 5, a share such as 10%, or none. Orders outside them are cancelled.", verb: "Set the limits",
    fields: [{ name: "price_band", label: "Price band", value: price_band }, { name: "daily_limit", label: "Daily limit", value: daily_limit }, why],
    run: async (values) => `The limits of ${product} are set; ${cancelled(await write("PATCH", url`/v1/products/${product}/price-limits`, values))}`,
  });
}

/** @param {Visit} visit */
export function productList({ signal }) {
  const rows = table({
    key: (/** @type {Product} */ product) => product.product,
    empty: "No products",
    columns: [
      { title: "Product", text: (p) => p.product },
      { title: "Contracts", kind: "number", text: (p) => String(p.symbols.length) },
      { title: "Hours", text: (p) => p.hours ?? "always", tone: () => "dim" },
      { title: "Band", kind: "number", text: (p) => p.price_band ?? "" },
      { title: "Daily limit", kind: "number", text: (p) => p.daily_limit ?? "" },
      { title: "Halts today", kind: "number", text: (p) => String(p.halts_today ?? 0) },
      { title: "", text: (p) => p.halted ? "Halted" : "", tone: () => "sell" },
    ],
    actions: (product) => [
      { label: "Limits", run: () => limit(product) },
      product.halted ? { label: "Resume", tone: "buy", run: () => resume(product) } : { label: "Halt", tone: "sell", run: () => halt(product) },
    ],
  });
  const element = panel("Products", rows.element);
  poll(signal, { everyMs: 2000, path: () => "/v1/products", take: (/** @type {{products: Product[]}} */ body) => rows.show(body.products), failing: element });
  return element;
}
