// The choice of the account to trade for, which lasts from view to view.

/** @import {Visit} from "./types.js" */

import { offer, select } from "./dom.js";
import { poll } from "./poll.js";

/**
 * @param {Visit} visit
 * @param {() => void} [changed] also hears when the accounts are first known
 */
export function accountChoice({ signal }, changed) {
  const element = select("account", []);
  element.ariaLabel = "Account";
  /** @type {string | undefined} */
  let announced;
  function announce() {
    if (announced === element.value) return;
    sessionStorage.setItem("account", (announced = element.value));
    changed?.();
  }
  element.onchange = announce;
  poll(signal, {
    everyMs: 10_000,
    path: () => "/v1/accounts",
    take(/** @type {{accounts: {account: string}[]}} */ { accounts }) {
      offer(element, accounts.map(({ account }) => [account, account]));
      const remembered = accounts.find(({ account }) => account === sessionStorage.getItem("account"));
      if (remembered) element.value = remembered.account;
      announce();
    },
    failing() {}, // the shell says so, and the poll tries again
  });
  return element;
}
