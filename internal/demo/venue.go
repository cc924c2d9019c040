package demo

import (
	"fmt"
	"strings"

	"github.com/outcry/outcry/internal/config"
)

const symbol = "XBT"

var (
	makers = []string{"MAKER1", "MAKER2", "MAKER3"}
	taker  = "TAKER"
)

const venueTemplate = `
[venue]
name = "Demo"

[listen]
http = "127.0.0.1:0"

[limits]
orders = 100_000
levels = 100_000
contracts = 16

[[products]]
symbol = %q
tick = "0.5"

[[users]]
name = "guest"
role = "trader"
firm = "GUEST"
secret = %q
`

const firmTemplate = `
[[firms]]
name = %[1]q

[[accounts]]
name = %[1]q
firm = %[1]q
credit_limit = "unlimited"
`

// VenueFile returns an always-open venue on a free port, where a guest with the given secret may trade.
func VenueFile(secret string) (*config.File, error) {
	text := fmt.Sprintf(venueTemplate, symbol, secret)
	for _, name := range append([]string{"GUEST", taker}, makers...) {
		text += fmt.Sprintf(firmTemplate, name)
	}
	return config.Parse("the demo's venue file", strings.NewReader(text))
}
