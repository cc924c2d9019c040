// The Requests view: requests for quote that the user is asked, and those that it makes.

/** @import {Column} from "./table.js" */
/** @import {Quote, Rfq, Visit} from "./types.js" */

import { accountChoice } from "./account-choice.js";
import { countdown } from "./clock.js";
import { minus } from "./decimal.js";
import { el, panel } from "./dom.js";
import { capital } from "./format.js";
import { poll } from "./poll.js";
import { requestForm } from "./request-form.js";
import { requestNews } from "./request-news.js";
import { accept, affirm, cancel, legsText, opposite, pass, quote, refresh, target, withdraw } from "./request-steps.js";
import { table } from "./table.js";
import { priceIn } from "./ticks.js";

/** @typedef {{request: Rfq, offer: Quote}} Offer */

/** @param {Rfq} request */
const acceptedIn = ({ quotes }) => quotes.find(({ status }) => status === "accepted");

/** @type {Column<Rfq>} */
const number = { title: "No.", text: (r) => String(r.rfq) };

/** @type {Column<Rfq>[]} */
const terms = [
  { title: "Kind", text: (r) => [r.form, r.two_way && "two-way", r.required && "required"].filter(Boolean).join(", "), tone: () => "dim" },
  { title: "Asked", kind: "number", text: (r) => String(r.asked) },
  { title: "Ends in", kind: "number", text: (r) => countdown(r.until) || "the close" },
];

/**
 * Counts the requests that wait for the user: to quote, to affirm, or to accept.
 * @param {Visit} visit
 * @param {(count: number) => void} show
 */
export function countRequests({ signal }, show) {
  const waits = (/** @type {Rfq} */ r) => r.own ? r.quotes.length && !acceptedIn(r) : !r.quotes.length || acceptedIn(r);
  poll(signal, { everyMs: 2000, path: () => "/v1/rfqs", take: (/** @type {{rfqs: Rfq[]}} */ { rfqs }) => show(rfqs.filter(waits).length), failing() {} });
}

/** @param {() => string} account */
function incomingTable(account) {
  return table({
    key: (/** @type {Rfq} */ request) => request.rfq,
    empty: "No one is asking you for a quote",
    columns: [
      number,
      { title: "From", text: (r) => r.firm ?? "anonymous" },
      { title: "They would", kind: "prose", text: (r) => capital(legsText(r.legs)) },
      ...terms,
      {
        title: "Your quote",
        text(r) {
          const accepted = acceptedIn(r);
          if (accepted) return `Accepted at ${accepted.price}; affirm in ${countdown(accepted.until)}`;
          return r.quotes.map(({ side, price }) => `${side === "buy" ? "Bid" : "Offer"} ${price}`).join(", ") || "none yet";
        },
        tone: (r) => acceptedIn(r) ? "warn" : r.quotes.length ? "" : "dim",
      },
    ],
    actions(request) {
      const accepted = acceptedIn(request);
      return [
        accepted !== undefined && { label: "Affirm", tone: "primary", run: () => affirm(request, accepted) },
        { label: "Quote", run: () => quote(request, account()) },
        request.quotes.length > 0 && { label: "Withdraw", run: () => withdraw(request) },
        { label: "Pass", run: () => pass(request) },
      ];
    },
  });
}

function outgoingTable() {
  return table({
    key: (/** @type {Rfq} */ request) => request.rfq,
    empty: "You have no open request",
    columns: [number, { title: "Account", text: (r) => r.account ?? "" }, { title: "You would", kind: "prose", text: (r) => capital(legsText(r.legs)) }, ...terms],
    actions: (request) => acceptedIn(request) ? [] : [
      { label: "Target", run: () => target(request) }, { label: "Refresh", run: () => refresh(request) }, { label: "Cancel", run: () => cancel(request) },
    ],
  });
}

function offerTable() {
  return table({
    key: (/** @type {Offer} */ { request, offer }) => `${request.rfq} ${offer.quote}`,
    empty: "No quotes",
    columns: [
      { title: "No.", text: (o) => String(o.request.rfq) },
      { title: "From", text: (o) => o.offer.firm ?? "anonymous" },
      { title: "Price", kind: "number", text: (o) => priceIn(o.request.legs[0].symbol, o.offer.price) },
      { title: "You would", kind: "prose", text: (o) => capital(legsText(o.request.legs, opposite(o.offer.side))), tone: (o) => opposite(o.offer.side) },
      { title: "", text: (o) => o.offer.status === "accepted" ? `Accepted; they affirm in ${countdown(o.offer.until)}` : "", tone: () => "warn" },
    ],
    actions: ({ request, offer }) => [!acceptedIn(request) && { label: "Accept", run: () => accept(request, offer) }],
  });
}

/**
 * @param {Rfq} request
 * @returns {Offer[]} each side's best first
 */
function offersOf(request) {
  const better = (/** @type {Quote} */ a, /** @type {Quote} */ b) => Number(minus(a.price, b.price)) * (a.side === "buy" ? -1 : 1);
  return [...request.quotes].sort((a, b) => b.side.localeCompare(a.side) || better(a, b)).map((offer) => ({ request, offer }));
}

/** @param {Visit} visit */
export function requestsView(visit) {
  const account = accountChoice(visit);
  const [incoming, outgoing, offers] = [incomingTable(() => account.value), outgoingTable(), offerTable()];
  // The desk sees each request as its opener does, and so is never asked.
  const asked = visit.me.role !== "desk" && panel("Asked of you", incoming.element);
  const own = panel("Your requests", outgoing.element);
  poll(visit.signal, {
    everyMs: 500,
    path: () => "/v1/rfqs",
    take(/** @type {{rfqs: Rfq[]}} */ { rfqs }) {
      const made = rfqs.filter((request) => request.own);
      incoming.show(rfqs.filter((request) => !request.own));
      outgoing.show(made);
      offers.show(made.flatMap(offersOf));
    },
    failing: asked || own,
  });
  return el("div", "row",
    el("div", "column", asked, own, panel("Quotes for you", offers.element)),
    el("div", "column wide", requestForm(visit, account), requestNews(visit)));
}
