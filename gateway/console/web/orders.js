// One account's open orders.

/** @import {Cancellations, Order, Outcome, Visit} from "./types.js" */

import { url, write } from "./api.js";
import { grouped, sum } from "./decimal.js";
import { ask } from "./dialog.js";
import { button, panel } from "./dom.js";
import { capital, counted } from "./format.js";
import { poll } from "./poll.js";
import { insiders, traders } from "./roles.js";
import { table } from "./table.js";
import { priceIn } from "./ticks.js";

const mostShown = 200;

/** @param {Order} order */
const terms = ({ side, open, symbol, price }) => `${capital(side)} ${grouped(open)} ${symbol} at ${price}`;

/** @param {Cancellations} answer */
export const cancelled = (answer) => `${counted(answer.orders_cancelled, "order")} cancelled`;

/**
 * @param {string} account
 * @param {Order} order
 */
function cancel(account, order) {
  ask({
    title: `Cancel order ${order.id}?`, text: `${terms(order)}, for ${account}.`, verb: "Cancel the order",
    // An id of "." or ".." would be taken out of a URL's path, so a body names it where the role allows.
    run: async () => {
      if (/^\.\.?$/.test(order.id)) await write("POST", "/v1/orders", { action: "cancel", account, id: order.id });
      else await write("DELETE", url`/v1/orders/${order.id}?account=${account}`);
      return `${order.id} is cancelled`;
    },
  });
}

/**
 * @param {string} account
 * @param {Order} order
 */
function amend(account, order) {
  ask({
    title: `Amend order ${order.id}`, text: `${terms(order)}. It keeps its place unless the price changes or the size grows.`, verb: "Amend",
    fields: [{ name: "price", label: "Price", value: order.price }, { name: "qty", label: "Total size, with what has filled", value: sum(order.open, order.filled) }],
    async run(values) {
      /** @type {Outcome} */
      const { status } = await write("POST", "/v1/orders", { action: "amend", account, id: order.id, ...values });
      return `${order.id} is amended, and ${status}`;
    },
  });
}

/**
 * @param {Visit} visit
 * @param {() => string} account "" while none is chosen
 */
export function orderList({ me, signal }, account) {
  const mayTrade = traders.includes(me.role);
  const mayCancel = insiders.includes(me.role);
  /** @type {Order[]} */
  let orders = [];
  const rows = table({
    key: (/** @type {Order} */ order) => order.order,
    empty: "No open orders",
    columns: [
      { title: "Id", kind: "name", text: (o) => o.id },
      { title: "Symbol", text: (o) => o.symbol },
      { title: "Side", text: (o) => capital(o.side), tone: (o) => o.side },
      { title: "Price", kind: "number", text: (o) => priceIn(o.symbol, o.price) },
      { title: "Open", kind: "number", text: (o) => grouped(o.open) },
      { title: "Filled", kind: "number", text: (o) => grouped(o.filled) },
      { title: "", text: (o) => o.stop ? `stop ${o.stop}` : o.hidden ? "hidden" : o.status === "open" ? "" : o.status, tone: () => "warn" },
    ],
    actions: (order) => [
      mayTrade && order.status === "open" && { label: "Amend", run: () => amend(account(), order) },
      mayCancel && { label: "Cancel", run: () => cancel(account(), order) },
    ],
  });
  function cancelAll() {
    const name = account();
    ask({
      title: `Cancel every order of ${name}?`, text: "Its quotes go too, in every contract.", verb: "Cancel them all", grave: true,
      run: async () => cancelled(await write("POST", "/v1/mass-cancel", { account: name })),
    });
  }
  const all = button("Cancel all", cancelAll);
  const element = panel("Open orders", rows.element, mayCancel && all);
  const refresh = poll(signal, {
    everyMs: 1000,
    path: () => account() && url`/v1/accounts/${account()}/orders?limit=${mostShown}`,
    take(/** @type {{orders: Order[], truncated?: boolean}} */ body) {
      orders = body.orders.reverse();
      all.disabled = !orders.length;
      rows.show(orders, body.truncated ? `These are only ${mostShown} of them` : "");
    },
    failing: element,
  });
  function restart() {
    orders = [];
    all.disabled = true;
    rows.show([], account() ? "Loading…" : "No account");
    refresh();
  }
  return { element, restart, orders: () => orders };
}
