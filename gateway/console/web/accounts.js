// The Accounts view: the credit and kill switch of every account in reach, and one account's business.

/** @import {CreditRow, Visit} from "./types.js" */

import { query, url, write } from "./api.js";
import { ask } from "./dialog.js";
import { el, panel, setText, sized, textInput } from "./dom.js";
import { money, words } from "./format.js";
import { bind } from "./keys.js";
import { cancelled, orderList } from "./orders.js";
import { poll } from "./poll.js";
import { creditLeft, creditShare, creditTone, positionList } from "./positions.js";
import { insiders, overseers } from "./roles.js";
import { table } from "./table.js";

const mostShown = 200;

/**
 * @param {CreditRow} row
 * @param {string} currency
 */
function setLimit({ account, credit_limit }, currency) {
  ask({
    title: `Set the credit limit of ${account}`, text: "It applies at once. A limit below what is in use cancels the newest orders until they fit.", verb: "Set the limit",
    fields: [{ name: "credit_limit", label: `Limit in ${currency}, or unlimited or none`, value: credit_limit }],
    run: async (values) => `The limit of ${account} is set; ${cancelled(await write("PUT", url`/v1/accounts/${account}/credit`, values))}`,
  });
}

/** @param {CreditRow} row */
function kill({ account }) {
  ask({
    title: `Throw the kill switch of ${account}?`, text: "Every order and quote is cancelled, and new ones are refused until it is reset.", verb: "Kill", grave: true,
    run: async () => `${account} is blocked; ${cancelled(await write("PUT", url`/v1/accounts/${account}/kill`))}`,
  });
}

/** @param {CreditRow} row */
function reset({ account }) {
  ask({
    title: `Reset the kill switch of ${account}?`, text: "It can trade again. Its orders do not come back.", verb: "Reset",
    run: () => write("DELETE", url`/v1/accounts/${account}/kill`).then(() => `${account} may trade again`),
  });
}

/** @param {Visit} visit */
export function accountsView(visit) {
  const { me, signal } = visit;
  let chosen = "";
  const orders = orderList(visit, () => chosen);
  const positions = positionList(visit, () => chosen);
  const filter = textInput("match", { type: "search", placeholder: "Account or firm", ariaLabel: "Filter the accounts" });
  const rows = table({
    key: (/** @type {CreditRow} */ row) => row.account,
    empty: "No accounts",
    pick: ({ account }) => choose(account),
    picked: ({ account }) => account === chosen,
    columns: [
      { title: "Account", text: (a) => a.account },
      { title: "Firm", text: (a) => a.firm, tone: () => "dim" },
      { title: `Limit, ${me.currency}`, kind: "number", text: (a) => money(a.credit_limit) },
      { title: "Held by orders", kind: "number", text: (a) => money(a.credit_held) },
      { title: "Used today", kind: "number", text: (a) => money(a.credit_used) },
      { title: "Left", kind: "number", text: creditLeft, tone: creditTone },
      { title: "In use", kind: "number", text: (a) => creditShare(a) ? `${(100 * creditShare(a)).toFixed(1)}%` : "", share: creditShare, tone: creditTone },
      { title: "Kill switch", text: (a) => a.killed_by.length ? `Thrown by ${a.killed_by.map(words).join(", ")}` : "Off", tone: (a) => a.killed_by.length ? "sell" : "dim" },
    ],
    actions: (row) => [
      overseers.includes(me.role) && { label: "Set limit", run: () => setLimit(row, me.currency) },
      insiders.includes(me.role) && row.killed_by.length > 0 && { label: "Reset", run: () => reset(row) },
      insiders.includes(me.role) && { label: "Kill", tone: "sell", run: () => kill(row) },
    ],
  });
  const list = panel("Accounts", rows.element, filter);
  const whose = [orders, positions].map(({ element }) => element.querySelector("h2")?.appendChild(el("span", "subject")));

  /** @param {string} account */
  function choose(account) {
    if (account && account === chosen) return;
    chosen = account;
    for (const subject of whose) if (subject) setText(subject, account);
    orders.restart();
    positions.restart();
    if (account) refresh();
  }

  const refresh = poll(signal, {
    everyMs: 1000,
    path: () => `/v1/credit${query({ limit: mostShown, match: filter.value.trim() })}`,
    take(/** @type {{accounts: CreditRow[], truncated?: boolean}} */ { accounts, truncated }) {
      if (!accounts.some(({ account }) => account === chosen)) choose(accounts[0]?.account ?? "");
      rows.show(accounts, truncated ? `These are the first ${mostShown}; filter to find others` : "");
    },
    failing: list,
  });
  filter.oninput = refresh;
  bind(signal, "/", "Filter the accounts", () => filter.select());
  return el("div", "column", list, el("div", "row", sized(3, orders.element), sized(2, positions.element)));
}
