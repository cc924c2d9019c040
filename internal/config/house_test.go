package config

import (
	"strings"
	"testing"

	"github.com/outcry/outcry/internal/msg"
)

func TestClearingKeysOverrideOnlyThemselves(t *testing.T) {
	h := must(parse("[clearing]\nfines = [5]\n[clearing.times]\npayment = \"08:00\"\npositions = \"none\"\n")).House
	if _, on := h.Times[msg.MomentPositions]; on || h.Times[msg.MomentPayment] != 8*3600 || h.Times[msg.MomentCoins] != 9.5*3600 || len(h.Fines) != 1 || h.Confirmations != 10 {
		t.Errorf("got %+v", h)
	}
}

func TestWhatCouldNotBeClearedIsRefused(t *testing.T) {
	const product = "[[products]]\nsymbol = \"X\"\ntick = 1\nclearing = \"cleared\"\n"
	for text, want := range map[string]string{
		`times.daily_cycle = "none"`:                 "line 2: daily_cycle",
		`times.exercise = "18:00"`:                   "times.exercise is after times.daily_cycle",
		`times.paymnet = "08:00"`:                    `the nearest known key is "payment"`,
		`fines = ["0.001"]`:                          "at most two decimals",
		product + `initial_margin = "101%"`:          "at most 100%",
		product + `currency = "EUR"`:                 "settles only in USD",
		product + `quoted_as = "rate"`:               "add cleared_elsewhere = true",
		"[[products]]\ntemplate = \"xbt-options\"\n": "an option becomes a future such as FUT-XBT-USD-",
	} {
		if _, err := parse("[clearing]\n" + text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}
