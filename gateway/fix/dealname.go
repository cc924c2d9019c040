package fix

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/outcry/outcry/internal/msg"
)

// dealPrefix begins the venue's name for every deal and for every quote in one, and no id of a client's.
const dealPrefix = "deal:"

// A dealName names a deal, as in deal:17, or one of its quotes, as in deal:17:101.
type dealName struct {
	deal  msg.DealID
	quote msg.OfferID
}

func (n dealName) String() string {
	if n.quote == 0 {
		return fmt.Sprintf("%s%d", dealPrefix, n.deal)
	}
	return fmt.Sprintf("%s%d:%d", dealPrefix, n.deal, n.quote)
}

func nameOfDeal(id msg.DealID) string { return dealName{deal: id}.String() }

func isDealName(id msg.ClientID) bool { return strings.HasPrefix(id.String(), dealPrefix) }

// parseDealName returns the zero name for any text that String could not have made.
func parseDealName(text string) dealName {
	first, second, _ := strings.Cut(strings.TrimPrefix(text, dealPrefix), ":")
	deal, _ := strconv.ParseUint(first, 10, 64)
	quote, _ := strconv.ParseUint(second, 10, 64)
	if n := (dealName{msg.DealID(deal), msg.OfferID(quote)}); n.String() == text {
		return n
	}
	return dealName{}
}
