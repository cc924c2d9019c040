// The Market view: one contract's book and trades, and for a trader the means to trade it.

/** @import {Contract, Screen, Visit} from "./types.js" */

import { accountChoice } from "./account-choice.js";
import { url } from "./api.js";
import { contractList } from "./contracts.js";
import { drawDepth } from "./depth-chart.js";
import { el, panel, sized } from "./dom.js";
import { fillList } from "./fills.js";
import { headline } from "./headline.js";
import { ladder } from "./ladder.js";
import { noticeList } from "./notices.js";
import { orderList } from "./orders.js";
import { plot } from "./plot.js";
import { poll } from "./poll.js";
import { positionList } from "./positions.js";
import { priceChart } from "./price-chart.js";
import { traders } from "./roles.js";
import { tape } from "./tape.js";
import { ticket } from "./ticket.js";

/**
 * @param {Visit} visit
 * @param {() => Contract | undefined} chosen
 */
function tradingPanels(visit, chosen) {
  const account = accountChoice(visit, () => parts.forEach((part) => part.restart()));
  const orders = orderList(visit, () => account.value);
  const positions = positionList(visit, () => account.value);
  const fills = fillList(visit, () => account.value);
  const parts = [orders, fills, positions];
  const blotter = el("div", "row", sized(11, orders.element), sized(8, fills.element), sized(7, positions.element));
  return { ticket: ticket(visit, chosen, account), blotter, orders: orders.orders };
}

/** @param {Visit} visit */
export function marketView(visit) {
  const { me, signal } = visit;
  const contracts = contractList(visit, restart);
  const { chosen } = contracts;
  const trading = traders.includes(me.role) ? tradingPanels(visit, chosen) : undefined;
  const head = headline();
  const prices = priceChart(visit, chosen);
  const depth = plot(signal, "Size at each price or better", drawDepth);
  const book = ladder(trading?.ticket.setPrice);
  const trades = tape(chosen);
  const refresh = poll(signal, {
    everyMs: 250,
    path() {
      const contract = chosen();
      return contract ? url`/v1/screen/${contract.symbol}` : "";
    },
    take(/** @type {Screen} */ screen) {
      const contract = chosen();
      if (!contract) return;
      head.show(contract, screen);
      depth.show({ screen, contract });
      book.show(screen, contract, trading?.orders() ?? []);
      trades.show(screen.trades);
    },
    failing: book.element,
  });

  const charts = el("div", "column", sized(3, prices.element), sized(2, panel("Depth", depth.element)));
  const middle = el("div", "column", head.element, el("div", "row", charts, el("div", "column narrow", book.element)));
  const right = el("div", "column side", trading?.ticket.element, panel("Trades", trades.element));
  const none = el("p", { className: "panel note", hidden: true }, "The venue lists no contracts");

  function restart() {
    const contract = chosen();
    none.hidden = !(middle.hidden = right.hidden = !contract);
    if (contract) head.show(contract, contract);
    prices.restart();
    depth.show();
    book.clear();
    trades.clear();
    trading?.ticket.clear();
    refresh();
  }

  const left = el("div", "column side", sized(3, contracts.element), sized(2, noticeList(visit)));
  return el("div", "column", sized(3, el("div", "row", left, middle, right, none)), trading?.blotter);
}
