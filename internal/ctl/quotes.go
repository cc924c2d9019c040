package ctl

import (
	"context"
	"errors"
	"fmt"
	"strings"
)

// Quotes are the entries of a mass quote.
type Quotes []Terms

// ParseQuotes reads SYMBOL BID ASK for each contract. A side is QTY@PRICE, or 0 to pull it.
func ParseQuotes(words []string) (quotes Quotes, _ error) {
	if len(words) == 0 || len(words)%3 != 0 {
		return nil, errors.New("give SYMBOL BID ASK for each contract, such as XBT 5@99 5@101; a side of 0 is pulled")
	}
	for ; len(words) > 0; words = words[3:] {
		entry := Terms{"symbol": words[0]}
		for i, side := range []string{"bid", "ask"} {
			if words[1+i] == "0" {
				continue
			}
			var given QtyAtPrice
			if err := given.UnmarshalText([]byte(words[1+i])); err != nil {
				return nil, fmt.Errorf("the %s of %s: %w, or 0", side, words[0], err)
			}
			entry[side+"_qty"], entry[side+"_price"] = given.Qty, given.Price
		}
		quotes = append(quotes, entry)
	}
	return quotes, nil
}

// A MassQuote sets an account's bids and offers. A nil field is left to the venue.
type MassQuote struct {
	Account   *string `json:"account,omitempty"`
	PostOnly  bool    `json:"post_only,omitempty"`
	SelfTrade *string `json:"self_trade,omitempty"`
	Quotes    Quotes  `json:"quotes"`
}

type quoteSide struct {
	order
	Reason, Message string
}

type quoted struct {
	Quotes []struct {
		Symbol   string
		Bid, Ask quoteSide
	}
}

func (q *quoted) each(visit func(symbol, name string, side *quoteSide)) {
	for _, entry := range q.Quotes {
		visit(entry.Symbol, "bid", &entry.Bid)
		visit(entry.Symbol, "ask", &entry.Ask)
	}
}

func (q *quoted) draw(p *page) {
	q.each(func(symbol, name string, side *quoteSide) {
		side.ID, side.Symbol = symbol, name
		side.draw(p)
	})
}

// Quote prints every side's outcome, and fails if any was refused.
func (c *Client) Quote(ctx context.Context, m MassQuote) error {
	var answer quoted
	if err := c.show(ctx, post("/v1/mass-quote", m), &answer); err != nil {
		return err
	}
	var refusals []string
	answer.each(func(symbol, name string, side *quoteSide) {
		if side.Reason != "" {
			refusals = append(refusals, fmt.Sprintf("%s %s: %s: %s", symbol, name, side.Reason, side.Message))
		}
	})
	if refusals != nil {
		return errors.New(strings.Join(refusals, ". "))
	}
	return nil
}
