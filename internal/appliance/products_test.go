package appliance_test

import (
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/outcry/outcry/internal/appliance"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/venue"
)

// inX is the edit that gives the product X more keys.
func inX(keys string) []string { return []string{`symbol = "X"`, `symbol = "X", ` + keys} }

func (s *site) productX() msg.ProductID { return s.Directory.Products.ByName("X").Product }

func TestASettingIsJournaledOnceAndUnsetWhenItLeavesTheFile(t *testing.T) {
	for _, c := range []struct {
		edits   []string
		command string
		reason  string // for an order of 5@150
	}{
		{inX(`opening_price = "100", price_band = "10%"`), "SetPriceLimits", "price_band"},
		{inX(`opening_price = "100", daily_limit = "49"`), "SetPriceLimits", "daily_limit"},
		{inX(`position_limit = "4"`), "SetPositionLimits", "position_limit"},
		{inX(`clearing = "cleared"`), "DefineProduct", "no_guarantee"},
		{inX(`currency = "EUR"`), "DefineProduct", "no_exchange_rate"},
		{[]string{`{name = "F"}`, `{name = "F", eligible = false}`}, "DefineFirm", "not_eligible"},
		{[]string{`name = "A"`, `name = "A", suspended = true`}, "DefineAccount", "suspended"},
		{[]string{`name = "A"`, `name = "A", prime_broker = "F", allowances = {X = "4"}`}, "SetAllowances", "allowance"},
		{[]string{`name = "A"`, `name = "A", prime_broker = "F", allowances = {}`}, "SetAllowances", "product_not_allowed"},
	} {
		t.Run(c.reason, func(t *testing.T) {
			s := newSite(t)
			s.restart(c.edits...)
			s.restart(c.edits...)
			s.order("ann", "A", "a", "X", 5, 150)
			s.expect("Restart", "refused a "+c.reason)
			if s.restart(); !slices.Contains(s.events, c.command) {
				t.Errorf("taking it out journaled %q", s.events)
			}
			s.restart()
			s.order("ann", "A", "a", "X", 5, 150)
			s.expect("Restart")
		})
	}
}

func TestTheBaseCurrencyNeedsNoExchangeRate(t *testing.T) {
	s := newSite(t)
	s.restart(append(inX(`currency = "eur"`), `venue = {`, `venue = {currency = "EUR", `)...)
	s.order("ann", "A", "a", "X", 5, 150)
	s.expect("Restart", "DefineVenue")
}

func TestAnOperatorsLimitsLastUntilTheFileChangesThem(t *testing.T) {
	s := newSite(t)
	expect := func(want msg.Lots) {
		t.Helper()
		var status venue.ProductStatus
		id := s.productX()
		if s.must(s.Query(func(v *venue.Venue) { status = v.Product(id) })); status.PositionLimits.NetLimit != want {
			t.Errorf("the limit is %d, want %d", status.PositionLimits.NetLimit, want)
		}
	}
	s.operate(func(b *msg.Commands, op msg.Party) {
		*b.SetPositionLimits(op) = msg.SetPositionLimits{Product: s.productX(), NetLimit: 7, Why: msg.TextOf("squeeze")}
	})
	s.restart(inX(`workup = "5s", price_band = "5"`)...)
	expect(7)
	s.restart(inX(`position_limit = "9"`)...)
	expect(9)
}

func TestAllowancesFollowAnAccountToANewPrimeBroker(t *testing.T) {
	s := newSite(t)
	for _, broker := range []string{"F", "G"} {
		s.restart(`{name = "F"}`, `{name = "F"}, {name = "G"}`, `name = "A"`, `name = "A", allowances = {X = "4"}, prime_broker = "`+broker+`"`)
		s.forget()
		s.order("ann", "A", "a", "X", 5, 1)
		s.expect("refused a allowance")
	}
}

func TestASpreadKeepsItsLegsAndItsProduct(t *testing.T) {
	spread := func(product, legs string) []string {
		entry := `{tick = "1", product = "` + product + `", symbol = `
		return []string{productY, entry + `"Y"}, ` + entry + `"Z"}, ` + entry + `"S", ` + legs + `},`}
	}
	s := newSite(t)
	s.restart(spread("P", `near = "Y", far = "Z"`)...)
	for want, edits := range map[string][]string{
		`product "S": the journal has it with other near and far legs`:  spread("P", `near = "Z", far = "Y"`),
		`product "Y": a spread and its legs cannot leave their product`: spread("Q", `near = "Y", far = "Z"`),
	} {
		s.open(edits...)
		if err := s.Resume(); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	s.restart(productY, "")
	s.expect("Restart", "DefineContract", "DefineContract", "DefineContract")
}

func TestASnapshotRebuildsAProductsRulesAndHours(t *testing.T) {
	s := newSite(t)
	edits := inX(`hours = "09:00-17:00", holidays = ["2030-01-02"], halts = [{move = "5%", pause = "1m"}], opening_price = "5"`)
	s.onFakeClock(0, edits, func() {})
	want := s.Directory.Products.ByName("X")
	s.stop()

	derive := func() appliance.Derived { return appliance.Derived{Directory: new(directory.Directory)} }
	j, err := appliance.OpenJournal(s.options().File, s.data)
	s.must(err)
	defer func() { s.must(j.Close()) }()
	im, err := appliance.NewImage(s.data, derive())
	s.must(err)
	s.must(errors.Join(im.Advance(t.Context(), j.Recovered().Last), im.Snapshot(), im.Close()))

	im, err = appliance.Restore(s.data, derive, s.must)
	s.must(err)
	defer func() { s.must(im.Close()) }()
	if got := im.Directory.Products.ByName("X"); im.Restored == 0 || len(got.Holidays) != 1 || !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}
