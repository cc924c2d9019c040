-- A body is a record of varints, ending in its CRC-32. The other columns only find it.
-- Any change to this file or to a record raises the version in store.go.

CREATE TABLE progress (id INTEGER PRIMARY KEY, body BLOB NOT NULL);
CREATE TABLE prices (contract INTEGER PRIMARY KEY, body BLOB NOT NULL);

-- Numbers rise with time, so a run of dates is a run of numbers.
CREATE TABLE days (date INTEGER PRIMARY KEY, first_order INTEGER NOT NULL, first_trade INTEGER NOT NULL);

-- Each version of the venue's, a contract's, a product's and a firm's definition.
CREATE TABLE definitions (template INTEGER, id INTEGER, seq INTEGER, body BLOB NOT NULL, PRIMARY KEY (template, id, seq)) WITHOUT ROWID;

CREATE TABLE holders (
	id INTEGER PRIMARY KEY, account INTEGER NOT NULL,
	firm INTEGER NOT NULL, clearing_firm INTEGER NOT NULL, agent INTEGER NOT NULL, prime_broker INTEGER NOT NULL
);

-- An order's body has the changes that were written with it, and later_changes the rest.
CREATE TABLE orders (id INTEGER PRIMARY KEY, holder INTEGER NOT NULL, contract INTEGER NOT NULL, client_id TEXT NOT NULL, body BLOB NOT NULL);
CREATE INDEX orders_by_holder ON orders (holder, id, contract);
CREATE TABLE later_changes (order_id INTEGER, seq INTEGER, body BLOB NOT NULL, PRIMARY KEY (order_id, seq)) WITHOUT ROWID;

-- One side of a trade, as it was made. Its id is twice the trade's number, plus one for the seller.
CREATE TABLE trades (id INTEGER PRIMARY KEY, holder INTEGER NOT NULL, contract INTEGER NOT NULL, swap INTEGER NOT NULL, body BLOB NOT NULL);
CREATE INDEX trades_by_holder ON trades (holder, id, contract);

CREATE TABLE revisions (id INTEGER PRIMARY KEY, trade_id INTEGER NOT NULL, review INTEGER NOT NULL, date INTEGER NOT NULL, body BLOB NOT NULL);
CREATE INDEX revisions_by_trade ON revisions (trade_id);
CREATE INDEX reviews ON revisions (id) WHERE review;

-- The trades into which one was allocated.
CREATE TABLE allocations (original INTEGER, trade INTEGER, PRIMARY KEY (original, trade)) WITHOUT ROWID;

-- A leg's part of its package's price.
CREATE TABLE parts (trade INTEGER PRIMARY KEY, body BLOB NOT NULL);
