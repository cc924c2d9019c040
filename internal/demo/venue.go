package demo

import (
	"crypto/rand"
	_ "embed"
	"fmt"
	"strings"

	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/soup"
)

//go:embed venue.toml
var venueText string

// These are names in venue.toml.
const (
	guestFirm  = "GUEST"
	mainSymbol = "XBT"
)

// A simulated firm has one account and one trader, all of one name, which is also its binary log-in.
type simulated struct {
	name     string
	overseer string // as keys of its account
	play     func(*trader)
}

const cleared = `clearing_firm = "CLEARCO"`

// makers is how many of the firms, from the first, make markets.
const makers = 3

var firms = []simulated{
	{"MAKER1", cleared, makeMarkets},
	{"MAKER2", cleared, makeMarkets},
	{"MAKER3", cleared + "\n" + `origin = "house"`, makeMarkets},
	{"TAKER", cleared + "\n" + `prime_broker = "PRIMECO"`, take(mainSymbol, "OIL", "SWAP-5Y")},
	{"MINER", `settlement_agent = "AGENTCO"`, take("SWP-XBT-USD")},
	{"FUND", cleared, askForQuotes},
}

const firmText = `
[[firms]]
name = %[1]q
agreements = [%[5]s]

[[accounts]]
name = %[1]q
firm = %[1]q
credit_limit = "10000000000"
%[2]s

[[users]]
name = %[1]q
role = "trader"
firm = %[1]q
secret = %[3]q
binary_login = %[1]q
binary_password = %[4]q
`

// visitors has a user for each role, named after it.
var visitors = []struct {
	role msg.Role
	firm string
}{
	{msg.RoleTrader, guestFirm}, {msg.RoleOperator, ""}, {msg.RoleClearing, "CLEARCO"}, {msg.RoleAgent, "AGENTCO"}, {msg.RolePrimeBroker, "PRIMECO"},
	{msg.RoleBroker, "BROKERCO"}, {msg.RoleDesk, ""}, {msg.RoleDropCopy, guestFirm}, {msg.RoleViewer, ""},
}

// secrets are made afresh for each demo.
type secrets struct {
	byRole   map[msg.Role]string
	password string // of every simulated firm
}

func venueFile() (*config.File, secrets, error) {
	s := secrets{map[msg.Role]string{}, rand.Text()[:soup.PasswordBytes]}
	text := venueText
	// A request in the uncleared swap needs a master agreement, so each firm has one with all before it.
	earlier := fmt.Sprintf("%q", guestFirm)
	for _, f := range firms {
		text += fmt.Sprintf(firmText, f.name, f.overseer, rand.Text(), s.password, earlier)
		earlier += fmt.Sprintf(", %q", f.name)
	}
	for _, v := range visitors {
		s.byRole[v.role] = rand.Text()
		text += fmt.Sprintf("\n[[users]]\nname = %[1]q\nrole = %[1]q\nsecret = %[2]q\n", v.role, s.byRole[v.role])
		if v.firm != "" {
			text += fmt.Sprintf("firm = %q\n", v.firm)
		}
	}
	file, err := config.Parse("the demo's venue file", strings.NewReader(text))
	return file, s, err
}
