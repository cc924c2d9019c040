package config

import (
	"strings"
	"testing"
)

const (
	product = "[[products]]\nsymbol = 'X'\ntick = '0.25'\n"                  // its next key is on line 4
	account = "[[firms]]\nname = 'NORD'\n[[accounts]]\nname = 'N1'\n"        // line 5
	funded  = account + "firm = 'NORD'\n"                                    // line 6
	viewer  = "[[users]]\nname = 'v'\nrole = 'viewer'\n"                     // line 4
	second  = "[[users]]\nname = 'w'\nrole = 'viewer'\n"                     // three lines more
	trader  = "[[users]]\nname = 't'\nrole = 'trader'\nsecret = 'Qsecret'\n" // line 5

	hours    = product + "hours = '09:00-17:00'\n"                                              // line 5
	sibling  = "[[products]]\nsymbol = 'Y'\nproduct = 'X'\ntick = '0.25'\n"                     // four lines more
	spread   = product + sibling + "[[products]]\nsymbol = 'S'\nproduct = 'X'\ntick = '0.25'\n" // line 12
	legs     = "near = 'X'\nfar = 'Y'\n"
	template = "[[products]]\ntemplate = 'xbt-monthly'\n" // line 3
	brokered = funded + "prime_broker = 'NORD'\n"         // line 7
)

// Every secret here starts with Q, a letter that no message has.
var mistakes = []struct{ text, want string }{
	{"future = 1\nversion = 2", `line 2: version = 2: this Outcry reads venue files up to version 1; upgrade it`},
	{"# nothing\n", `line 1: the file has no settings`},
	{"```toml\n[venue]", `line 1: this is a Markdown code fence`},
	{"version = 0", `line 1: version = 0: write version = 1`},
	{"[venu]", `line 1: unknown key "venu" at the top level; the nearest known key is "venue"`},
	{"[[products]]\nSYMBL = 'X'", `line 2: unknown key "SYMBL" in products; the nearest known key is "symbol"`},
	{viewer + "secrte = 'Qsecret'", `line 4: unknown key "secrte" in users; the nearest known key is "secret"`},
	{"\n[[products]]\nsymbol = 'X'", `line 2: products: this entry has no tick; add one`},
	{"[products]", `line 1: products: must be a list of tables`},
	{"[[venue]]", `line 1: venue: must be a table`},
	{"[venue]\n[venue]", `line 2: "venue" is already given on line 1`},
	{"firms = []\n[[firms]]", `line 2: "firms" is already given on line 1`},
	{"firms = []\n[firms.x]", `line 2: "firms" is already given on line 1`},
	{product + "tick = 1", `line 4: "tick" is already given on line 3`},

	{"[venue]\r\nname = “X”", `line 2: name: curly quotes`},
	{"[venue]\nname = \x93X\x94", `line 2: name: curly quotes`},
	{"[venue]\nname\u00a0= 'X'", `line 2: this line holds a no-break space`},
	{"[venue]\nname =", `line 2: name: the value is missing`},
	{"[venue]\nack = disk", `line 2: ack: the value is not a plain TOML number; put it in straight quotes`},
	{"[tuning]\nhuge_pages = True", `line 2: huge_pages: write true or false`},
	{"[venue\n", `line 1: expected ']' to close table name`},
	{"; note", `line 1: comments start with #`},
	{product + "lot = 0,5", `line 4: lot: a comma in a number is ambiguous`},
	{product + "lot = '1,000'", `line 4: lot = "1,000": a comma in a number is ambiguous`},

	{"venue.ack = 'ssd'", `line 1: ack = "ssd": write one of: disk, memory`},
	{"venue.name = 7", `line 1: name = 7: must be text`},
	{"venue.name = '" + strings.Repeat("n", 65) + "'", `a name is 1 to 64 bytes long`},
	{"venue.time_zone = 'Local'", `time_zone = "Local": name the zone`},
	{"venue.time_zone = 'New York'", `time_zone = "New York": write a zone's IANA name`},
	{"venue.tick_every = 5", `tick_every = 5: write a duration with its unit`},
	{"venue.tick_every = '999us'", `must be at least 1ms`},
	{"listen.http = 8080", `http = 8080: write a host and a port`},
	{"listen.http = '127.0.0.256:1'", `write a host and a port`},
	{"listen.fix = ':65536'", `, or "off"`},
	{"listen.fix = ':8080'", `fix = ":8080": http listens there too`},
	{"limits.orders = 1_000_000_001", `orders = 1_000_000_001: write a whole number from 1 to 1000000000`},
	{"limits.levels = 0", `write a whole number from 1 to 1000000000`},
	{"limits.contracts = 1\n" + product + "[[products]]\nsymbol = 'Y'\ntick = 1", `line 5: products: the file has 2 and there is room for 1; raise contracts`},
	{"journal.segment_size = '64M'", `write a size with its unit`},
	{"journal.segment_size = '2GiB'", `must be from 0 to 1GiB`},
	{"tuning.memory_limit = 512", `must be at least "16MiB"`},
	{"tuning.cpu = -1", `cpu = -1: write a whole number from 0`},

	{product + product, `line 5: symbol = "X": the same product is on line 2`},
	{product + "lot = 0", `line 4: lot = 0: must be above zero`},
	{product + "lot = inf", `line 4: lot = inf: write a decimal number`},
	{product + "lot = 1e900000000", `line 4: lot = 1e900000000: "1e900000000" is out of range`},
	{product + "min_price = 0.1", `line 4: min_price = 0.1: must be a multiple of the tick 0.25`},
	{product + "min_qty = 15\nlot = 10", `line 4: min_qty = 15: must be a multiple of the lot 10`},
	{product + "max_order_qty = 0", `line 4: max_order_qty = 0: must be above zero`},
	{product + "max_order_qty = 1e30", `line 4: max_order_qty = 1e30: 1000000000000000000000000000000 is out of range`},
	{product + "max_order_qty = 1\nmin_qty = 2", `line 4: max_order_qty = 1: must be at least min_qty, 2`},
	{product + "contract_size = 0", `line 4: contract_size = 0: must be above zero`},

	{"[[products]]\ntick = 1", `line 1: products: this entry has no symbol; add one, or a template`},
	{product + "currency = 'dollars'", `line 4: currency = "dollars": write a code of 3 or 4 letters`},
	{product + "hours = '9am-5pm'", `line 4: hours = "9am-5pm": write a start and an end on the 24-hour clock`},
	{product + "pre_open = '08:00'", `line 4: pre_open = "08:00": has no effect on a product that is always open`},
	{product + "holidays = [2026-12-25]", `line 4: holidays: has no effect on a product that is always open`},
	{hours + "pre_open = 10:00:00", `line 5: pre_open = 10:00:00: must lie between the close and the open`},
	{hours + "settlement_window = '16:45-17:15'", `line 5: settlement_window = "16:45-17:15": 16:45-17:15 must lie within the hours`},
	{hours + "settlement_window = '16:45-16:45'", `must end after it starts`},
	{hours + "days = ['mon', 'tues']", `line 5: days: "tues" is not a day`},
	{hours + "calendar = 'nyse'", `line 5: calendar = "nyse": there is no calendar "nyse"`},
	{hours + "holidays = ['25/12/2026']", `line 5: holidays: "25/12/2026": write a date that exists`},
	{product + "halts = [{move = 25, pause = '2m'}]", `line 4: move = 25: write a percentage with its sign`},
	{product + "halts = [{move = '0%', pause = '2m'}]", `move = "0%": must be above zero`},
	{product + "halts = [{move = '5%'}]", `halts: this entry has no pause`},
	{product + "halts = ['5%']", `write each step as {`},
	{product + "workup = '25h'", `line 4: workup = "25h": must be at most 24h`},
	{product + "price_band = '-5'", `line 4: price_band = "-5": must be above zero`},
	{product + "daily_limit = '2,5%'", `a comma in a number is ambiguous`},
	{product + "opening_price = 1.0000000000000000001", `must have at most 18 digits`},
	{product + "carry_rate = 5", `line 4: carry_rate = 5: write a percentage with its sign`},
	{product + "good_till = true", `line 4: good_till = true: write ["gtc", "gtd"]`},
	{product + "good_till = ['ioc']", `good_till = "ioc": write one of: gtc, gtd`},
	{product + "reportable = 0", `line 4: reportable = 0: must be above zero`},
	{product + "position_limit = 15\nlot = 10", `line 4: position_limit = 15: must be a multiple of the lot 10`},
	{product + "expires = 2026-12-23T17:00:00", `line 4: expires = 2026-12-23T17:00:00: write a date, a time and its offset`},
	{product + "expires = '9999-12-31T00:00:00Z'", `the year must be from 1971 to 2261`},
	{product + "workup = '10s'\n" + sibling + "workup = '5s'", `line 9: workup = "5s": line 4 gives the product "X" another`},
	{product + sibling + "lot = 2", `line 5: symbol = "Y": the other contracts of "X" have lot 1`},

	{spread + "near = 'X'", `line 8: products: a spread needs both near and far`},
	{spread + "near = 'X'\nfar = 'S'", `line 13: far = "S": no entry above has this symbol`},
	{spread + "near = 'X'\nfar = 'X'", `line 13: far = "X": is also the near leg`},
	{spread + legs + "expires = 2030-01-01T00:00:00Z", `line 14: expires = 2030-01-01T00:00:00Z: a spread expires with its near leg`},
	{spread + legs + "opening_price = 1", `line 14: opening_price = 1: a spread has none`},
	{spread + legs + "[[products]]\nsymbol = 'T'\ntick = 1\nnear = 'S'\nfar = 'Y'", `near = "S": is itself a spread`},
	{product + sibling + "[[products]]\nsymbol = 'S'\ntick = 0.25\n" + legs, `near = "X": its product is "X" and the spread's is "S"`},
	{product + sibling + "[[products]]\nsymbol = 'S'\nproduct = 'X'\ntick = 1\n" + legs, `near = "X": its tick is 0.25 and the spread's is 1`},
	{strings.Replace(spread, "'Y'", "'Y'\nexpires = 2030-01-01T00:00:00Z", 1) + legs, `far = "Y": expires before the near leg`},

	{"[[products]]\ntemplate = 'xbt-montly'", `line 2: template = "xbt-montly": there is no such template; the nearest is "xbt-monthly"`},
	{template + "symbol = 'X'", `line 3: symbol = "X": a template works this out`},
	{template + "hours = '09:00-12:00'", `line 2: settlement_window = "16:15-16:30": 16:15-16:30 must lie within the hours, 09:00-12:00; it comes from the template`},
	{template + "tenors = ['1Y']", `line 3: tenors: the template xbt-monthly has no such setting`},
	{template + template, `line 4: template = "xbt-monthly": the template on line 2 lists the same symbols`},
	{template + "prefix = 'A'\n[[products]]\nsymbol = 'A-Z99'\ntick = 1", `its symbols begin as "A-Z99" on line 5 does`},
	{product + "spreads = true", `line 4: spreads = true: is a setting of a template`},

	{funded + "clearing_firm = 'NORD'\nsettlement_agent = 'NORD'", `line 7: settlement_agent = "NORD": this account also has a clearing_firm`},
	{funded + "allowances = {}", `line 6: allowances: these are a prime broker's to give`},
	{brokered + "allowances = ['X']", `line 7: allowances: give up to 1000 products`},
	{brokered + "allowances = {x = 1}\n" + product, `line 7: x = 1: there is no such product; add it under [[products]], or use the nearest, "X"`},
	{brokered + "allowances = {X = 0}", `line 7: X = 0: write a size above zero`},
	{brokered + "allowances = {X = 0.5}\n" + product, `line 7: X = 0.5: must be a multiple of the lot 1`},
	{"[[users]]\nname = 'a'\nrole = 'agent'", `line 3: role = "agent": this role acts for a firm`},
	{account + "firm = 'nord'", `line 5: firm = "nord": there is no such firm; add it under [[firms]], or use the nearest, "NORD"`},
	{funded + "clearing_firm = 'C'", `line 6: clearing_firm = "C": there is no such firm`},
	{funded + "credit_limit = -1", `line 6: credit_limit = -1: must be zero or more`},
	{funded + "credit_limit = 1e20", `must be below 10^20; for no limit, write "unlimited"`},
	{funded + "max_order_value = 1e-19", `must have at most 18 decimals`},
	{funded + "max_order_value = 0", `must be above zero; leave it out for no limit`},
	{funded + "cti = 5", `write a whole number from 1 to 4`},

	{"[[users]]\nrole = ''", `line 2: role = "": write one of: trader, operator, clearing, viewer`},
	{trader, `line 3: role = "trader": this role acts for a firm; add firm`},
	{trader + "accounts = []", `line 5: accounts: list one or more`},
	{trader + "accounts = ['N1', 'N1']", `line 5: accounts = "N1": is listed twice`},
	{trader + "firm = 'NORD'\naccounts = [\n'N1',\n'N7']\n" + funded, `line 8: accounts = "N7": there is no such account`},
	{trader + "firm = 'SUD'\naccounts = ['N1']\n[[firms]]\nname = 'SUD'\n" + funded, `line 6: accounts = "N1": it belongs to "NORD"`},
	{viewer + "accounts = ['N1']", `line 4: accounts: only a trader's`},
	{viewer, `line 2: name = "v": this user has no secret`},
	{viewer + "secret = Qsecret", `line 4: secret: the value is not`},
	{viewer + "secret = 'a'Qsecret", `line 4: secret: expected newline;`},
	{viewer + `secret = "a\Qsecret"`, `line 4: secret: invalid escape character;`},
	{viewer + "secret = 'Qsecret '", `line 4: secret: must not be empty, start or end with a space`},
	{viewer + "secret = 'Q\xe9'", `line 4: secret: is not ASCII and the file is not UTF-8`},
	{viewer + "secret_sha256 = 'Qsecret'", `line 4: secret_sha256: must be the 64 hexadecimal digits`},
	{viewer + "secret_sha256 = 'e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855'", `is the hash of empty text`},
	{viewer + "secret = 'Q'\nsecret_sha256 = '" + strings.Repeat("a", 64) + "'", `line 5: secret_sha256: secret is also given, on line 4`},
	{viewer + "secret = 'Q'\n" + second + "secret = 'Q'", `line 8: secret: the same secret is on line 4`},
	{viewer + "secret = 'Q'\nbinary_login = 'V'", `line 5: binary_login = "V": add binary_password`},
	{viewer + "secret = 'Q'\nbinary_password = 'Q'", `line 5: binary_password: add binary_login`},
	{viewer + "binary_login = 'SEVENCH'", `must be 1 to 6 ASCII characters`},
	{viewer + "binary_password = 'Qelevenchar'", `line 4: binary_password: must be 1 to 10 ASCII characters`},
	{viewer + "secret = 'Q'\nbinary_login = 'v'\nbinary_password = 'Q'\n" + second + "binary_login = 'V'", `line 10: binary_login = "V": the same log-in`},
}

func TestMistakesAreNamedWithTheirLineAndNeverShowASecret(t *testing.T) {
	for _, m := range mistakes {
		_, err := parse(m.text)
		if err == nil || !strings.HasPrefix(err.Error(), "venue.toml line ") || !strings.Contains(err.Error(), m.want) || strings.Contains(err.Error(), "Q") {
			t.Errorf("%s\ngot  %v\nwant %s", m.text, err, m.want)
		}
	}
}

func TestMistakesInTheKeysOfDealsAreNamed(t *testing.T) {
	const product, firm = "[[products]]\nsymbol = 'X'\ntick = 1\n", "[[firms]]\nname = 'F'\n"
	for text, want := range map[string]string{
		product + "bust_range = 5":                                    `line 4: bust_range = 5: write a percentage with its sign, such as "10%"; for no range, write "none"`,
		product + "block_size = 0":                                    "line 4: block_size = 0: must be above zero; leave it out to allow no blocks",
		firm + "lei = 'ABC'":                                          `line 3: lei = "ABC": must be 20 letters and digits`,
		firm + "agreements = ['G']":                                   `line 3: agreements = "G": there is no such firm; add it under [[firms]], or use the nearest, "F"`,
		"venue.swap_prefix = 'A-1'":                                   `line 1: swap_prefix = "A-1": must be 1 to 32 letters and digits`,
		"time_limits.block = '0s'":                                    `line 1: block = "0s": must be at least 1ms`,
		firm + "[[accounts]]\nname = 'A'\nfirm = 'F'\nbunched = true": `line 6: bunched = true: its firm may not bunch orders; add may_bunch = true to "F"`,
	} {
		if _, err := Parse("f", strings.NewReader(text)); err == nil || err.Error() != "f "+want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	f, err := Parse("f", strings.NewReader("venue.lei = 'example00venue000000'"))
	if err != nil || len(f.Warnings) != 1 || f.Venue.Prefix() != "EXAMPLE00VENUE000000" {
		t.Errorf("a made-up identifier gave %+v, %v", f, err)
	}
}
