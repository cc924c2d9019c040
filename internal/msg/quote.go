package msg

import "strconv"

const (
	// MaxQuotePairs is the most contracts in one MassQuote.
	MaxQuotePairs = 100
	// QuotePrefix begins the id of every quote, and of no other order.
	QuotePrefix = "quote:"
)

// QuoteID returns the order id of an account's quote on one side of a contract, such as quote:17:bid.
func QuoteID(c ContractID, s Side) (id ClientID) {
	text := strconv.AppendUint(append(id[:0], QuotePrefix...), uint64(c), 10)
	if s == SideBuy {
		copy(id[len(text):], ":bid")
	} else {
		copy(id[len(text):], ":ask")
	}
	return id
}

// IsQuote reports whether an order's id is that of a quote.
func (id *ClientID) IsQuote() bool { return string(id[:len(QuotePrefix)]) == QuotePrefix }
