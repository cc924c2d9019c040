package nodetest

import (
	"crypto/tls"
	"fmt"
	"testing"

	"github.com/outcry/outcry/internal/testcert"
)

// Password is every user's binary password.
const Password = "sesame"

// Market is the text of a small venue, to which a test adds settings and users.
// Contracts and accounts are numbered in the order given. Users ann and amy trade
// for Alpha, bob for Beta, and Clearco clears A1 and B1.
var Market = `
[[products]]
symbol = "OIL-JAN"
product = "OIL"
tick = "0.01"
[[products]]
symbol = "GAS"
tick = "0.005"
lot = "0.1"

[[firms]]
name = "Alpha"
[[firms]]
name = "Beta"
[[firms]]
name = "Clearco"

[[accounts]]
name = "A1"
firm = "Alpha"
clearing_firm = "Clearco"
credit_limit = "unlimited"
[[accounts]]
name = "A2"
firm = "Alpha"
credit_limit = "1000"
[[accounts]]
name = "B1"
firm = "Beta"
clearing_firm = "Clearco"
credit_limit = "unlimited"
` + User("ann", "trader", "Alpha") + User("amy", "trader", "Alpha") + User("bob", "trader", "Beta")

// User returns a [[users]] table whose binary log-in is its name. More keys may follow it.
func User(name, role, firm string) string {
	return fmt.Sprintf("[[users]]\nname = %[1]q\nrole = %[2]q\nfirm = %[3]q\nsecret = \"secret-of-%[1]s\"\nbinary_login = %[1]q\nbinary_password = %[4]q\n",
		name, role, firm, Password)
}

// TLS returns a [tls] table with a fresh certificate for loopback, and a client's settings that trust it.
func TLS(t testing.TB) (table string, client *tls.Config) {
	t.Helper()
	c := testcert.New(t)
	return fmt.Sprintf("[tls]\ncertificate = %q\nkey = %q\n", c.Path, c.KeyPath), &tls.Config{RootCAs: c.Roots}
}
