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
	{viewer + "secret_sha256 = 'Qsecret'", `line 4: secret_sha256: write the 64 hexadecimal digits`},
	{viewer + "secret_sha256 = 'e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855'", `is the hash of empty text`},
	{viewer + "secret = 'Q'\nsecret_sha256 = '" + strings.Repeat("a", 64) + "'", `line 5: secret_sha256: secret is also given, on line 4`},
	{viewer + "secret = 'Q'\n" + second + "secret = 'Q'", `line 8: secret: the same secret is on line 4`},
	{viewer + "secret = 'Q'\nbinary_login = 'V'", `line 5: binary_login = "V": add binary_password`},
	{viewer + "secret = 'Q'\nbinary_password = 'Q'", `line 5: binary_password: add binary_login`},
	{viewer + "binary_login = 'SEVENCH'", `write 1 to 6 ASCII characters`},
	{viewer + "binary_password = 'Qelevenchar'", `line 4: binary_password: write 1 to 10 ASCII characters`},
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
