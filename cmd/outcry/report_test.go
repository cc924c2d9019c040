package main_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/outcry/outcry/internal/outside"
)

func TestTheAuditTrailAccountsForEveryRowOfTheNasdaqFlow(t *testing.T) {
	t.Parallel()
	const rows, trades = 237_651, 7759
	data := t.TempDir()
	outcry(t, "match", filepath.Join(outside.Flows(t), "nasdaq-goog.orders.csv.gz"), "--data", data)
	line, fills := 1, 0
	for text := range strings.Lines(strings.SplitN(outcry(t, "report", "audit", "--data", data).stdout, "\n", 2)[1]) {
		cells := strings.SplitN(text, ",", 8)
		if event, request := cells[3], cells[6]; event == "fill" {
			fills++
		} else if line++; request != strconv.Itoa(line) {
			t.Fatalf("line %d of the flow should be next, not %s", line, text)
		}
	}
	if line != rows+1 || fills != 2*trades {
		t.Errorf("the trail ends at line %d with %d fills", line, fills)
	}
	if day := csvRows(t, outcry(t, "report", "daily", "--data", data).stdout); len(day) != 1 || day[0]["Total_Trade_Count"] != strconv.Itoa(trades) {
		t.Errorf("the daily report is %v", day)
	}
}

func TestASwapOfConstantTenorHasTheDatesOfTheDayOnWhichItWasExecuted(t *testing.T) {
	t.Parallel()
	r := rehearse(t, t.TempDir())
	const sell, buy = "b sell IRS-USD-SOFR-10Y 1000@4", "fund buy IRS-USD-SOFR-10Y 1000@4 --account A1"
	r.do(sell, buy)
	r.at("01-21 09:00") // a Thursday, so spot is over the weekend and the maturity falls on a Sunday
	r.do(sell, buy, "ops trade correct 1 --price 4.1 --why test")
	const first, second = "2027-01-21,2037-01-21", "2027-01-25,2037-01-26"
	dates := func(text, pattern string) (found []string) {
		for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
			found = append(found, strings.Join(match[1:], ","))
		}
		return found
	}
	for _, c := range []struct {
		got, want []string
	}{
		{dates(r.do("b confirmations"), `starts (.{10})T.*matures (.{10})T`), []string{first, second, first, first}},
		{dates(outcry(t, "report", "swaps", "--data", r.data).stdout, `,(20\d\d-\d\d-\d\d),(20\d\d-\d\d-\d\d),`), []string{first, second, first, first, first}},
		{dates(outcry(t, "report", "daily", "--data", r.data).stdout, `,(2027\d{4}),(2027\d{4}),`), []string{"20270119,20270121", "20270121,20270125"}},
	} {
		if !slices.Equal(c.got, c.want) {
			t.Errorf("got %v, want %v", c.got, c.want)
		}
	}
}

func TestReportsBeginWithThePublishedColumns(t *testing.T) {
	t.Parallel()
	samples, data := filepath.Join(outside.Flows(t), "..", "reports"), t.TempDir()
	outcry(t, "match", writeFile(t, "flow.csv", "id,side,price,qty\na,buy,1,1\n"), "--data", data)
	for sample, args := range map[string][]string{"dtcc-public-rates-excerpt.csv": {"swaps"}, "sef-daily-market-excerpt.csv": {"daily", "--pipes"}} {
		text, err := os.ReadFile(filepath.Join(samples, sample))
		check(t, err)
		want, _, _ := strings.Cut(string(text), "\n")
		if got := outcry(t, append([]string{"report", "--data", data}, args...)...).stdout; !strings.HasPrefix(got, strings.TrimSpace(want)) {
			t.Errorf("%s begins %s", args[0], got)
		}
	}
}
