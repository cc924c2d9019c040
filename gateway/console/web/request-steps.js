// The steps of a request for quote, on both sides.

/** @import {Field} from "./dialog.js" */
/** @import {Leg, Level, Quote, Rfq, Side} from "./types.js" */

import { read, url, write } from "./api.js";
import { grouped } from "./decimal.js";
import { ask } from "./dialog.js";
import { capital } from "./format.js";

/**
 * @param {Side} side
 * @returns {Side}
 */
export const opposite = (side) => side === "buy" ? "sell" : "buy";

/**
 * Spells out every leg for whoever takes a side of the first.
 * @param {Leg[]} legs
 * @param {Side} [first]
 */
export function legsText(legs, first = legs[0].side) {
  return legs.map(({ side, qty, symbol, price, start_date, end_date, terms }) => [
    first === legs[0].side ? side : opposite(side), grouped(qty), symbol,
    price && `at ${price}`, start_date && `from ${start_date}`, end_date && `to ${end_date}`, terms && `(${terms})`,
  ].filter(Boolean).join(" ")).join(", ");
}

/**
 * @param {Rfq} request
 * @param {string} step
 * @param {object} [content]
 * @returns {Promise<{status: string}>}
 */
const take = ({ rfq }, step, content) => write("POST", url`/v1/rfqs/${rfq}/${step}`, content);

/** @param {Rfq} request */
async function bookText({ legs }) {
  if (legs.length > 1) return "";
  /** @type {{bids: Level[], asks: Level[]} | undefined} */
  const book = await read(url`/v1/book/${legs[0].symbol}?depth=1`).catch(() => undefined);
  return book ? ` The book has ${book.bids[0]?.price ?? "no"} bid and ${book.asks[0]?.price ?? "none"} offered.` : "";
}

/**
 * @param {Rfq} request
 * @param {string} account
 */
export async function quote(request, account) {
  const { rfq, legs, two_way, form, quotes } = request;
  const own = opposite(legs[0].side);
  /** @type {Field[]} */
  const sides = two_way ? [{ name: "side", label: "You", choices: [own, legs[0].side].map((side) => [side, capital(legsText(legs, side))]) }] : [];
  const then = form === "firm" ? "It trades at once if it is accepted." : "If it is accepted, you affirm it to trade.";
  ask({
    title: `Quote request ${rfq}`, verb: "Send the quote",
    text: `${two_way ? "You quote" : `You would ${legsText(legs, own)},`} for ${account}. ${then}${await bookText(request)}`,
    fields: [...sides, { name: "price", label: "Price", value: two_way ? "" : quotes[0]?.price }],
    run: (values) => take(request, "quotes", { account, ...values }).then(() => `Request ${rfq} has your quote`),
  });
}

/**
 * @param {Rfq} request
 * @param {Quote} accepted
 */
export function affirm(request, { quote, side, price }) {
  ask({
    title: `Affirm request ${request.rfq}?`, text: `You ${legsText(request.legs, side)} at ${price}.`, verb: "Affirm and trade",
    run: () => take(request, "affirm", { quote }).then(() => `Request ${request.rfq} has traded at ${price}`),
  });
}

/** @param {Rfq} request */
export function withdraw(request) {
  ask({
    title: `Withdraw from request ${request.rfq}?`, text: "Your quotes can no longer be accepted. You may quote again.", verb: "Withdraw",
    run: () => take(request, "withdraw").then(() => "Your quotes are withdrawn"),
  });
}

/** @param {Rfq} request */
export function pass(request) {
  ask({
    title: `Pass on request ${request.rfq}?`, text: "Your firm hears no more of it.", verb: "Pass",
    run: () => take(request, "pass").then(() => `You have passed on request ${request.rfq}`),
  });
}

/**
 * @param {Rfq} request
 * @param {Quote} chosen
 */
export async function accept(request, { quote, firm, side, price }) {
  const whose = firm ?? "the respondent";
  ask({
    title: `Accept the quote of ${whose}?`, verb: "Accept",
    text: `You ${legsText(request.legs, opposite(side))} at ${price}, for ${request.account}.${await bookText(request)}`,
    async run() {
      const { status } = await take(request, "accept", { quote });
      return status === "traded" ? `Request ${request.rfq} has traded at ${price}` : `Accepted; it trades when ${whose} affirms`;
    },
  });
}

/** @param {Rfq} request */
export function target(request) {
  ask({
    title: `Send a target for request ${request.rfq}`, text: "Every respondent is told the level. It binds no one.", verb: "Send", fields: [{ name: "price", label: "Price" }],
    run: (values) => take(request, "target", values).then(() => "The target is sent"),
  });
}

/** @param {Rfq} request */
export function refresh(request) {
  ask({
    title: `Ask for fresh prices on request ${request.rfq}?`, text: "The present quotes stand meanwhile.", verb: "Ask",
    run: () => take(request, "refresh").then(() => "The respondents are asked again"),
  });
}

/** @param {Rfq} request */
export function cancel({ rfq, legs }) {
  ask({
    title: `Cancel request ${rfq}?`, text: `${capital(legsText(legs))}. Its quotes go with it.`, verb: "Cancel the request",
    run: () => write("DELETE", url`/v1/rfqs/${rfq}`).then(() => `Request ${rfq} is cancelled`),
  });
}
