// What each role can do about a trade.

/** @import {Field} from "./dialog.js" */
/** @import {Action} from "./table.js" */
/** @import {Role, Trade} from "./types.js" */

import { url, write } from "./api.js";
import { moment } from "./clock.js";
import { grouped } from "./decimal.js";
import { ask } from "./dialog.js";
import { capital, words } from "./format.js";
import { operators, traders } from "./roles.js";

const undoes = "Both sides' positions and credit are restored, and no order comes back.";

/** @type {Field} */
const ground = {
  name: "ground", label: "Ground",
  choices: ["limit_exceeded", "client_not_authorised", "product_not_authorised"].map((name) => [name, capital(words(name))]),
};

/** @type {{route: string, label: string, roles: Role[], text: string, done: string, fields?: Field[], mild?: boolean}[]} */
const revisions = [
  { route: "review", label: "Review", roles: traders, text: "The operator is asked to look at it. It stands meanwhile.", done: "with the operator", mild: true },
  { route: "adjust", label: "Adjust", roles: operators, text: "Its price must be outside the no-bust range.", done: "adjusted", fields: [{ name: "price", label: "New price" }] },
  { route: "bust", label: "Bust", roles: operators, text: `Its price must be outside the no-bust range. ${undoes}`, done: "busted" },
  { route: "void", label: "Void", roles: operators, text: `This is for a system error, at any price. ${undoes}`, done: "void" },
  { route: "reject", label: "Reject", roles: ["clearing"], text: `It is refused for clearing. ${undoes}`, done: "rejected" },
  { route: "broker-cancel", label: "Cancel", roles: ["prime_broker"], text: undoes, done: "cancelled", fields: [ground] },
];

/**
 * @param {Role} role
 * @param {Trade} trade
 * @returns {Action[]}
 */
export function revisionsOf(role, { trade, status, qty, symbol, price, time }) {
  return revisions.filter(({ roles }) => status === "standing" && roles.includes(role)).map(({ route, label, text, done, fields = [], mild }) => ({
    label,
    run: () => ask({
      title: `${label} trade ${trade}?`, verb: mild ? "Ask for a review" : `${label} the trade`, grave: !mild,
      text: `${grouped(qty)} ${symbol} ${price ? `at ${price}` : "in a package"}, made at ${moment(time)}. ${text}`,
      fields: [...fields, { name: "why", label: "Why" }],
      run: (values) => write("POST", url`/v1/trades/${trade}/${route}`, values).then(() => `Trade ${trade} is ${done}`),
    }),
  }));
}
