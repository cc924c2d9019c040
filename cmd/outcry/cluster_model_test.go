package main_test

import (
	"testing"

	"github.com/anishathalye/porcupine"
)

// In the market under test every order is for one lot at one price, and A1 only buys
// and B1 only sells. How many of each there have been then decides every answer.
type market struct{ buys, sells int }

type action string

const (
	buy         action = "buy"
	sell        action = "sell"
	readBook    action = "read the book"
	readAccount action = "read A1"
)

// An outcome is what an action is told.
type outcome struct {
	trade      int // the number of the trade that an order made on entry, or 0
	bids, asks int // lots resting; reading A1 shows only bids
	position   int // A1's
}

func (m market) after(a action) (market, outcome) {
	trades := min(m.buys, m.sells)
	switch a {
	case readBook:
		return m, outcome{bids: m.buys - trades, asks: m.sells - trades}
	case readAccount:
		return m, outcome{bids: m.buys - trades, position: trades}
	case buy:
		m.buys++
	case sell:
		m.sells++
	}
	if min(m.buys, m.sells) > trades {
		return m, outcome{trade: trades + 1}
	}
	return m, outcome{}
}

func linearizable(history []porcupine.Operation) bool {
	return porcupine.CheckOperations(porcupine.Model{
		Init: func() any { return market{} },
		Step: func(state, input, output any) (bool, any) {
			next, want := state.(market).after(input.(action))
			return want == output.(outcome), next
		},
	}, history)
}

func TestTheModelRejectsLostAndDoubledOrdersAndStaleReads(t *testing.T) {
	t.Parallel()
	during := func(from, to int64, a action, o outcome) porcupine.Operation {
		return porcupine.Operation{Call: from, Return: to, Input: a, Output: o}
	}
	for name, c := range map[string]struct {
		last porcupine.Operation
		want bool
	}{
		"a current read":              {during(7, 8, readAccount, outcome{bids: 1, position: 1}), true},
		"a read that overlaps":        {during(3, 8, readAccount, outcome{bids: 1}), true},
		"a stale read":                {during(7, 8, readAccount, outcome{position: 1}), false},
		"a lost order":                {during(7, 8, sell, outcome{}), false},
		"a doubled order":             {during(7, 8, readBook, outcome{bids: 2}), false},
		"a trade's number used again": {during(7, 8, sell, outcome{trade: 1}), false},
	} {
		history := []porcupine.Operation{during(1, 2, buy, outcome{}), during(3, 4, sell, outcome{trade: 1}), during(5, 6, buy, outcome{}), c.last}
		if got := linearizable(history); got != c.want {
			t.Errorf("with %s, linearizable is %v", name, got)
		}
	}
}
