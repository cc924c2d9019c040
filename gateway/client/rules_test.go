package client_test

import (
	"fmt"
	"io"
	"net"
	"slices"
	"testing"
	"time"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/gateway/client"
	"github.com/outcry/outcry/internal/feedtest"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/node/nodetest"
	"github.com/outcry/outcry/internal/soup"
)

func openRuledDesk(t *testing.T) (*feedtest.Venue, *desk) {
	v := feedtest.Start(t, feedtest.File(), t.TempDir())
	feedtest.Must(t, v.Rule())
	return v, openDesk(t, client.Config{Addresses: []string{v.Addresses.Binary}, Login: feedtest.Login, Password: feedtest.Password})
}

func wantText(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestAGTDOrderKeepsItsExpiryAndEndsThere(t *testing.T) {
	t.Parallel()
	v, d := openRuledDesk(t)
	order := client.Order{Account: a1, Contract: feedtest.GOLD, ID: "gtd", Qty: 1, Price: 5, TIF: client.GTD, Expires: time.Unix(0, int64(v.Clock())).Add(time.Hour)}
	must(d.Place(order))
	if e := d.event().(*client.Accepted); e.TIF != client.GTD || !e.Expires.Equal(order.Expires) {
		t.Errorf("accepted as %+v", e)
	}
	feedtest.Must(t, v.Pass(2*time.Hour))
	if e := d.event().(*client.Cancelled); e.Cause.String() != "expired" || !e.Time.Equal(order.Expires) {
		t.Errorf("cancelled as %+v", e)
	}
	must(d.Place(order))
	if e := d.event().(*client.Refused); e.Reason.String() != "already_expired" || e.WantedFigure != order.Expires.UnixNano() || e.LimitFigure != int64(v.Clock()) {
		t.Errorf("refused as %+v", e)
	}
	order.Expires = time.Date(9999, 12, 31, 0, 0, 0, 0, time.UTC)
	wantErrorSaying(t, second(d.Place(order)), "the expiry 9999-12-31")
}

func TestACrossEntersItsSecondSideAfterTheExposure(t *testing.T) {
	t.Parallel()
	v, d := openRuledDesk(t)
	gold := must(d.Contract("GOLD"))
	cross := client.Cross{Contract: gold.ID, Price: 7, Qty: 3, Side: book.Sell, Account: a1, OtherAccount: a2, ID: "shown"}
	wantErrorSaying(t, second(d.Cross(cross)), `the order id ""`)
	cross.OtherID = "hidden"
	must(d.Cross(cross))
	if e := d.event().(*client.Accepted); e.ID.String() != "hidden" || e.Account != a2 || e.Side != book.Buy {
		t.Errorf("the first event is %+v", e)
	}
	d.expect("#0 accepted shown 3@7", "#1 done cancelled=0 refused=0")
	feedtest.Must(t, v.Pass(gold.CrossExposure))
	d.expect("triggered hidden", "filled hidden 3@7", "filled shown 3@7")
	cross.OtherAccount = a1
	must(d.Cross(cross))
	d.expect("#2 refused same_owner")
}

func TestASpreadNamesItsLegsAndReportsTheirFills(t *testing.T) {
	t.Parallel()
	v, d := openRuledDesk(t)
	spread, near, xbt := must(d.Contract("OIL-SPREAD")), must(d.Contract("OIL-NEAR")), must(d.Contract("XBT"))
	wantText(t, fmt.Sprint(spread.Near, spread.Far, near.Near, near.Expires.IsZero(), xbt.Expires.IsZero(), xbt.WorkUp), "3 4 0 false true 10m0s")
	in := feedtest.In
	feedtest.Must(t, v.Enter(in(near.ID, feedtest.Buy(1, 70)), in(near.ID, feedtest.Sell(1, 70)), in(spread.ID, feedtest.Sell(5, -2))))
	must(d.Place(client.Order{Account: a1, Contract: spread.ID, ID: "roll", Side: book.Buy, Qty: 4, Price: -2}))
	d.expect("#1 accepted roll 4@-2", "filled roll 4@-2")
	for _, want := range []string{"roll: trade 3 of 2, contract 3, buy=true 4@70", "roll: trade 4 of 2, contract 4, buy=false 4@72"} {
		e := d.event().(*client.LegFilled)
		wantText(t, fmt.Sprintf("%v: trade %d of %d, contract %d, buy=%t %d@%d", e.ID, e.Trade, e.SpreadTrade, e.Contract, e.Side == book.Buy, e.Qty, e.Price), want)
	}
}

func TestARefusalIsExplainedInTheContractsOwnUnits(t *testing.T) {
	t.Parallel()
	v, d := openRuledDesk(t)
	feedtest.Must(t, v.Send(setGoldPrices))
	must(d.Place(client.Order{Account: a1, Contract: feedtest.GOLD, ID: "low", Qty: 1, Price: -53}))
	e := d.event().(*client.Refused)
	wantText(t, fmt.Sprint(e.Reason, e.WantedFigure, e.LimitFigure), "daily_limit -53 -50")
	wantText(t, d.Explain(e), "the price -26.5 is outside the daily limit, which ends at -25")
	e.Reason = msg.ReasonMinPrice
	wantText(t, d.Explain(e), "the price is below the contract's minimum, -25")
}

func TestADropCopyIsAlertedToAPosition(t *testing.T) {
	t.Parallel()
	n := nodetest.Start(t, plainVenue)
	var b msg.Commands
	*b.SetPositionLimits(msg.Party{}) = msg.SetPositionLimits{Product: 1, Reportable: 3}
	feedtest.Must(t, n.Venue.Do(&b))
	ann, bob, watcher := openDesk(t, as("ann", n.Addresses.Binary)), openDesk(t, as("bob", n.Addresses.Binary)), openDesk(t, as("copy", n.Addresses.Binary))
	bob.sell("s", 4, 50)
	bob.until("#1")
	ann.buy("b", 4, 50)
	var got []string
	for len(got) < 2 {
		if e, ok := watcher.event().(*client.PositionAlert); ok {
			got = append(got, fmt.Sprint(e.Account, e.Product, e.Contract, e.Level, e.Net, e.Threshold))
		}
	}
	slices.Sort(got)
	wantText(t, fmt.Sprintf("%q", got), `["1 1 1 reportable 4 3" "3 1 1 reportable -4 3"]`)
	must(ann.Cancel(a1, "b"))
	ann.expect("#1 accepted b 4@50", "filled b 4@50", "#2 refused unknown_order")
}

func mockListed(id msg.ContractID, symbol string, minQty msg.Lots) []byte {
	out := msg.Events{Space: make([]byte, 512)}
	*out.ContractListed(msg.Party{}) = msg.ContractListed{Contract: id, Symbol: msg.NameOf(symbol), MinQty: minQty, Tick: msg.Decimal{Mantissa: 5}}
	return soup.Append(nil, soup.Sequenced, slices.Collect(msg.EventRun(out.Space[:out.Used]).All())[0].Message())
}

func TestAContractIsUsableWheneverItIsListed(t *testing.T) {
	t.Parallel()
	d := openDesk(t, as("ann", mockVenue(t, func(_ int64, conn net.Conn, _ *soup.Reader) {
		_, _ = conn.Write(slices.Concat(
			mockListed(1, "REPLAYED", 1), mockListed(1, "REPLAYED", 2), mockEvent(msg.SessionOpenedID, msg.Version, 16, 0),
			mockListed(2, "BEFORE-THE-BEAT", 1), soup.Append(nil, soup.ServerHeartbeat, nil),
			mockListed(1, "REPLAYED", 2), mockListed(3, "LIVE", 1), mockListed(3, "LIVE", 7),
		))
		_, _ = io.Copy(io.Discard, conn)
	})))
	for _, minQty := range []book.Lots{1, 7} {
		if c := d.event().(*client.Listed).Contract; c.Symbol != "LIVE" || c.MinQty != minQty {
			t.Errorf("listed %+v", c)
		}
	}
	got := fmt.Sprint(must(must(d.Contract("LIVE")).ParsePrice("15")))
	for _, c := range d.Contracts() {
		got += fmt.Sprintf(", %d %s %d", c.ID, c.Symbol, c.MinQty)
	}
	wantText(t, got, "3, 1 REPLAYED 2, 2 BEFORE-THE-BEAT 1, 3 LIVE 7")
}
