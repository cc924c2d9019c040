// Trades through the npm soupbintcp client, drops the connection and resumes.
// Usage: node trade.js HOST PORT USER PASSWORD. It prints a line for each event.
// @ts-check
'use strict';

const { Client } = require('soupbintcp');

const [host, port, username, password] = process.argv.slice(2);
const HEADER = 8;
const Template = { newOrder: 1, accepted: 200, filled: 202, cancelled: 203, repeated: 208, opened: 211 };

/** @typedef {{ session: string, next: number }} Place */

/**
 * Encodes a limit order to buy contract 1 for account 1.
 * @param {bigint} request
 * @param {string} id
 * @param {bigint} qty in lots
 * @param {bigint} price in ticks
 * @returns {Buffer}
 */
function buy(request, id, qty, price) {
  const message = Buffer.alloc(HEADER + 104);
  [104, Template.newOrder, 1, 1].forEach((field, i) => message.writeUInt16LE(field, 2 * i));
  const block = message.subarray(HEADER);
  block.writeBigUInt64LE(request, 0);
  block.writeBigInt64LE(price, 8);
  block.writeBigInt64LE(qty, 16);
  block.writeUInt32LE(1, 48);
  block.writeUInt32LE(1, 52);
  block.write(id, 56, 36);
  block.writeUInt8(1, 92);
  return message;
}

/**
 * @param {Buffer} message
 * @returns {string | undefined} nothing for the contracts and accounts
 */
function describe(message) {
  const block = message.subarray(HEADER);
  /** @type {(at: number) => bigint} */
  const number = (at) => block.readBigInt64LE(at);
  /** @type {(at: number) => string} */
  const id = (at) => block.toString('utf8', at, at + 36).replace(/\0+$/, '');
  switch (message.readUInt16LE(2)) {
    case Template.opened: return `opened after request ${number(8)}`;
    case Template.accepted: return `accepted ${id(72)} as request ${number(8)}`;
    case Template.filled: return `filled ${id(84)} ${number(32)} at ${number(24)}`;
    case Template.cancelled: return `cancelled ${id(56)} ${number(32)}`;
    case Template.repeated: return `repeated request ${number(8)}`;
    default: return undefined;
  }
}

/**
 * Logs in at a place, which it moves on, and sends the orders. It hangs up, with
 * no logout, at the first line that begins with `last`.
 * @param {Place} place
 * @param {Buffer[]} orders
 * @param {string} last
 * @returns {Promise<void>}
 */
function converse(place, orders, last) {
  return new Promise((resolve, reject) => {
    let done = false;
    const client = new Client({ host, port: Number(port) }, () => {
      client.login({ username, password, requestedSession: place.session, requestedSequenceNumber: place.next });
    });
    client.on('accept', (/** @type {{ session: string, sequenceNumber: number }} */ given) => {
      console.log(`logged in at ${given.sequenceNumber}`);
      Object.assign(place, { session: given.session, next: given.sequenceNumber });
      orders.forEach((order) => client.send(order));
    });
    client.on('message', (/** @type {Buffer} */ message) => {
      if (done) return;
      place.next++;
      const line = describe(message);
      if (line) console.log(line);
      if (line?.startsWith(last)) {
        done = true;
        client.end();
      }
    });
    client.on('reject', () => reject(new Error('the log-in was rejected')));
    client.on('error', reject);
    client.on('end', () => (done ? resolve() : reject(new Error('the venue hung up'))));
  });
}

async function main() {
  const place = { session: '', next: 1 };
  const first = buy(1n, 'first', 5n, 50n);
  await converse(place, [first], 'accepted first');
  await converse(place, [first, buy(2n, 'second', 1n, 40n)], 'accepted second');
}

main().catch((/** @type {Error} */ error) => {
  console.error(error);
  process.exit(1);
});
