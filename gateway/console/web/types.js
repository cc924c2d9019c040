// The shapes of the API's answers, as docs/http.md gives them. Only the type checker loads this file.

/**
 * @typedef {string} Decimal
 * @typedef {string} Time RFC 3339
 * @typedef {"buy" | "sell"} Side
 * @typedef {"trader" | "desk" | "broker" | "operator" | "clearing" | "agent" | "prime_broker" | "drop_copy" | "viewer"} Role
 * @typedef {{user: string, role: Role, firm?: string, message_rate?: number, venue: string, currency: string, time: Time}} Me
 *
 * @typedef {object} Condition
 * @property {string} state
 * @property {Time} [until]
 * @property {Decimal} [workup_price]
 * @property {boolean} [collecting]
 * @property {Decimal} [opening_price]
 * @property {Decimal} [settlement_price]
 * @property {Decimal} [reference_price]
 * @property {string} [price_band]
 * @property {Decimal} [low_limit]
 * @property {Decimal} [high_limit]
 * @property {Decimal} [low_calm]
 * @property {Decimal} [high_calm]
 * @property {Time} [expires]
 * @property {string} [near]
 *
 * @typedef {Condition & {symbol: string, product: string, tick: Decimal, lot: Decimal}} Contract
 * @typedef {{price: Decimal, qty: Decimal}} Level
 * @typedef {{trade: number, price?: Decimal, qty: Decimal, time: Time, aggressor?: Side, kind: string, undone?: boolean, adjusted?: boolean}} Print
 * @typedef {Condition & {bids: Level[], asks: Level[], truncated?: boolean, trades: Print[]}} Screen
 * @typedef {{time: Time, open: Decimal, high: Decimal, low: Decimal, close: Decimal, volume: Decimal}} Bar
 * @typedef {{time: Time, act: string, why: string, product?: string, symbol?: string}} Notice
 * @typedef {{product: string, symbols: string[], halted: boolean, halts_today?: number, hours?: string, price_band?: string, daily_limit?: string}} Product
 *
 * @typedef {{id: string, order: number, symbol: string, status: string, side: Side, price: string, stop?: Decimal, filled: Decimal, open: Decimal, hidden?: boolean}} Order
 * @typedef {{id: string, status: string, filled: Decimal, open: Decimal, cause?: string}} Outcome
 * @typedef {{account: string, credit_limit: string, credit_held: Decimal, credit_used: Decimal}} Credit
 * @typedef {Credit & {firm: string, killed_by: string[]}} CreditRow
 * @typedef {{symbol: string, net: Decimal, open_buy: Decimal, open_sell: Decimal}} Position
 * @typedef {{orders_cancelled: number}} Cancellations
 *
 * @typedef {{symbol: string, side: Side, qty: Decimal, price?: Decimal, start_date?: string, end_date?: string, terms?: string}} Leg
 * @typedef {{quote: number, firm?: string, side: Side, price: Decimal, status: "quoted" | "accepted", until?: Time}} Quote
 * @typedef {{rfq: number, form: string, own: boolean, firm?: string, account?: string, legs: Leg[], asked: number, required: boolean, two_way?: boolean, until?: Time, quotes: Quote[]}} Rfq
 * @typedef {{symbol: string, bid_price?: Decimal, bid_qty?: Decimal, ask_price?: Decimal, ask_qty?: Decimal}} Touch
 * @typedef {{deal: number, news: string, own: boolean, time: Time, firm?: string, side?: Side, price?: Decimal, books?: Touch[]}} News
 *
 * @typedef {object} Trade one side of one
 * @property {number} trade
 * @property {Time} time
 * @property {string} account
 * @property {string} [id]
 * @property {string} symbol
 * @property {Side} side
 * @property {Decimal} qty
 * @property {Decimal} [price]
 * @property {Decimal} [package_price]
 * @property {string} kind
 * @property {string} status
 * @property {string} [counterparty]
 * @property {{revision: string, why?: string}[]} [revisions]
 * @typedef {Trade & {asked_at: Time, why?: string, outcome?: string}} Review
 *
 * @typedef {{name: string, kind: string, time: Time}} Cycle
 * @typedef {"variation" | "premium" | "fees" | "other" | "net" | "collateral" | "initial_margin" | "call" | "excess"} Total
 * @typedef {{account: string, symbol: string, qty: Decimal, price: Decimal, variation: Decimal, premium: Decimal, fees: Decimal, note?: string}} Marked
 * @typedef {{account: string, product: string, margin: Decimal}} Margin
 * @typedef {{kind: string, account?: string, symbol?: string, amount: Decimal, note?: string}} Entry
 * @typedef {{member: string, origin: string, totals: Record<Total, Decimal>, positions: Marked[], margins: Margin[], entries: Entry[]}} Statement
 *
 * @typedef {{count: number, p50_ns: number, p90_ns: number, p99_ns: number, p999_ns: number, p9999_ns: number, max_ns: number}} Percentiles
 * @typedef {"queue" | "match" | "journal" | "total"} Stage
 * @typedef {{time: Time, span_ns: number, commands: number, trades: number, latency: Record<Stage, Percentiles>}} Sample
 * @typedef {{journal_bytes: number, snapshot_bytes: number, other_bytes: number, free_bytes: number, volume_bytes: number}} Disk
 * @typedef {{arena: string, used: number, limit: number}} Arena
 * @typedef {{commands: number, trades: number, latency: Record<Stage, Percentiles>, samples: Sample[], arenas: Arena[], disk?: Disk}} Monitor
 * @typedef {{id: number, http: string, leader: boolean, reachable: boolean, voter: boolean, entries_behind: number}} ClusterNode
 * @typedef {{node: number, term: number, nodes: ClusterNode[]}} Cluster
 * @typedef {{user: string, role: Role, firm?: string, channel: string, from: string, since: Time}} Session
 * @typedef {{time: Time, kind: string, account?: string, product?: string, trade?: number, message: string}} Alert
 * @typedef {{controller: string, product: string, symbol?: string, net: Decimal, level: string}} LargePosition
 */

/**
 * What a view is given. Its polls and keys end with the signal.
 * @typedef {{me: Me, signal: AbortSignal}} Visit
 */

export {};
