package fix_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/tuning"
)

const ruledProducts = `
{symbol = "DAY", tick = "1", hours = "09:00-17:00", time_zone = "America/New_York", good_till = ["gtc", "gtd"]},
{symbol = "HLT", tick = "1", opening_price = "100", halts = [{move = "25%", pause = "2m"}], daily_limit = "50", price_band = "40%"},
{symbol = "WRK", tick = "0.5", workup = "10s", cross_exposure = "15s"},
{symbol = "CRS", tick = "1", cross_exposure = "5s", position_limit = 20, reportable = 5, accountability = 8},
{symbol = "GCF", product = "GC", tick = "1", opening_price = "100", expires = "2200-01-20T22:00:00Z"},
{symbol = "GCG", product = "GC", tick = "1", opening_price = "100", expires = "2200-02-20T22:00:00Z"},
{symbol = "GCF-G", product = "GC", tick = "1", near = "GCF", far = "GCG"},
`

// at is a time after 2200-01-01 began in UTC. The venue's clock never runs
// back, so once it is there it stands still until a test moves it.
func at(since time.Duration) msg.Time {
	return msg.Time(time.Date(2200, 1, 1, 0, 0, 0, 0, time.UTC).Add(since).UnixNano())
}

func startRuled(t *testing.T) *venue {
	v := start(t, setup{products: ruledProducts})
	v.moveTo(0)
	return v
}

// do runs commands without stamping them with the real time.
func (v *venue) do(add func(*msg.Commands)) {
	v.t.Helper()
	var commands msg.Commands
	add(&commands)
	ticket, err := v.Venue.Submit(&commands, tuning.Now())
	must(v.t, err)
	must(v.t, v.Venue.Await(ticket))
}

func (v *venue) moveTo(since time.Duration) {
	v.do(func(b *msg.Commands) {
		b.Time = at(since)
		b.Tick(msg.Party{})
	})
}

func (v *venue) party(user string, channel msg.Channel) msg.Party {
	return msg.Party{User: v.Venue.Directory.Users.ByName(user).User, Channel: channel}
}

func (v *venue) operator() msg.Party { return v.party("boss", msg.ChannelHTTP) }

func (v *venue) product(name string) msg.ProductID {
	return v.Venue.Directory.Products.ByName(name).Product
}

// scheduleDay gives DAY one trading day: collecting from 13:00 UTC, and open from 14:00 to 22:00.
func (v *venue) scheduleDay() {
	v.do(func(b *msg.Commands) {
		day := msg.SetScheduleDay{PreOpenAt: at(13 * time.Hour), OpensAt: at(14 * time.Hour), ClosesAt: at(22 * time.Hour)}
		b.SetSchedule(msg.Party{}, []msg.SetScheduleDay{day}).Product = v.product("DAY")
	})
}

// fixPrice has the operator fix a price of GCF.
func (v *venue) fixPrice(kind msg.PriceKind, tenths int64) {
	v.do(func(b *msg.Commands) {
		*b.SetPrice(v.operator()) = msg.SetPrice{
			Contract: v.Venue.Directory.Contracts.ByName("GCF").Contract, PriceKind: kind, Value: msg.Decimal{Mantissa: tenths, Exponent: -1}, Why: msg.TextOf("by hand"),
		}
	})
}

func (v *venue) halt(product string) {
	v.do(func(b *msg.Commands) {
		*b.SetHalt(v.operator()) = msg.SetHalt{Product: v.product(product), Why: msg.TextOf("a storm")}
	})
}

func bid(symbol, id, qty, price string) string {
	return fmt.Sprintf("35=D|11=%s|55=%s|54=1|38=%s|40=2|44=%s", id, symbol, qty, price)
}

func offer(symbol, id, qty, price string) string {
	return fmt.Sprintf("35=D|11=%s|55=%s|54=2|38=%s|40=2|44=%s", id, symbol, qty, price)
}

func TestAGoodTillDateOrderExpiresOnTimeAcrossAKill(t *testing.T) {
	v := startRuled(t)
	alpha := v.logOn("alpha")
	const expiry = "|59=6|126=22000101-01:00:00.250"
	alpha.ask(buy("a", "2", "5")+expiry, "150=0"+expiry)
	alpha.ask(amend("b", "a", "3", "5")+expiry, "150=5"+expiry)
	alpha.ask(amend("c", "b", "3", "5")+"|59=6|126=22000101-02:00:00", "35=9|58=only Price(44) and OrderQty(38) can change; cancel the order and enter another")
	v = v.restored()
	v.moveTo(2 * time.Hour)
	alpha.resume(v)
	alpha.expect("150=C|39=C|11=b|58=expired|151=0|60=22000101-01:00:00.250" + expiry)
	alpha.ask(status("b"), "150=I|39=C")
	alpha.ask(cancel("d", "b"), "35=9|39=C|102=0")
}

func TestAnExpiryThatCannotBeKeptIsRefused(t *testing.T) {
	alpha := startRuled(t).logOn("alpha")
	const mismatched = "150=8|103=11|58=TimeInForce(59) 6 needs ExpireTime(126) or ExpireDate(432), and no other takes either"
	for terms, want := range map[string]string{
		"59=6":                                    mismatched,
		"126=22000102-00:00:00":                   mismatched,
		"59=1|432=22000102":                       "150=8|103=11",
		"59=6|126=22000101-00:00:00":              "150=8|103=4",
		"59=6|432=22000102":                       "150=8|58=this product has no close for ExpireDate(432) to stand for; give ExpireTime(126)",
		"59=6|432=22000102|126=22000102-00:00:00": "150=8|58=give ExpireTime(126) or ExpireDate(432), not both",
		"59=6|126=tomorrow":                       "35=3|371=126|373=6",
		"59=6|126=99991231-00:00:00":              "35=3|371=126|373=6",
		"59=6|126=19700101-00:00:00":              "35=3|371=126|373=6",
		"59=6|432=22000230":                       "35=3|371=432|373=6",
	} {
		alpha.ask(buy("a", "1", "1")+"|"+terms, want)
	}
}

func TestATradingDay(t *testing.T) {
	v := startRuled(t)
	v.scheduleDay()
	alpha, beta, watcher := v.logOn("alpha"), v.logOn("beta"), v.logOn("desk")
	watcher.ask("35=e|324=s|55=DAY|263=1", "35=f|324=s|55=DAY|326=18|625=closed|325=N|872=until=22000101-13:00:00.000")
	alpha.ask(bid("DAY", "early", "1", "10"), "150=8|103=2")

	v.moveTo(13 * time.Hour)
	watcher.expect("326=21|625=pre_open|325=Y|872=until=22000101-14:00:00.000|872=collecting=Y")
	alpha.ask(bid("DAY", "ioc", "1", "10")+"|59=3", "150=8|103=11")
	alpha.ask(bid("DAY", "day", "5", "10"), "150=0")
	alpha.ask(bid("DAY", "winter", "1", "5")+"|59=6|432=22000110", "150=0|126=22000110-22:00:00.000")
	alpha.ask(bid("DAY", "summer", "1", "5")+"|59=6|432=22000710", "150=0|126=22000710-21:00:00.000")
	beta.ask(offer("DAY", "s", "2", "10"), "150=0")
	beta.ask("35=V|262=m|263=1|264=1|267=1|269=2|146=1|55=DAY", "35=W")

	v.moveTo(15 * time.Hour)
	alpha.expect("150=F|11=day|32=2|31=10|851=1|60=22000101-14:00:00.000")
	beta.expect("150=F|11=s|851=1", "35=X|269=2|270=10|271=2|58=auction")
	watcher.expect("326=17|625=open|872=until=22000101-22:00:00.000")

	v.moveTo(23 * time.Hour)
	alpha.expect("150=C|39=C|11=day|58=close|14=2|151=0")
	watcher.expect("326=18|625=closed")
	alpha.ask("35=G|11=w2|41=winter|55=DAY|38=2|432=22000110", "35=9|102=2|39=0")
	alpha.ask("35=F|11=w2|41=winter", "150=4|41=winter")
}

func TestATimersReportsComeAheadOfTheRequestThatMovesTheClock(t *testing.T) {
	v := startRuled(t)
	alpha := v.logOn("alpha")
	alpha.ask(buy("brief", "1", "5")+"|59=6|126=22000101-00:00:01", "150=0")
	alpha.ask(buy("other", "1", "5"), "150=0")
	// This is what the gateway journals for a cancel, but at a later time than it could stamp.
	v.do(func(b *msg.Commands) {
		var note, command msg.Commands
		from, account := v.party("alpha", msg.ChannelFIX), v.Venue.Directory.Accounts.ByName("A1").Account
		*note.FIXRequestNote(from, nil, nil, nil, nil) = msg.FIXRequestNote{
			Time: at(time.Minute), NextIn: msg.FIXSeq(alpha.out), Kind: msg.FIXRequestCancel, ClientID: msg.ClientIDOf("x"), OtherID: msg.ClientIDOf("other"),
		}
		*command.CancelOrder(from) = msg.CancelOrder{Request: 1, Account: account, ClientID: msg.ClientIDOf("other")}
		b.Time = at(time.Minute)
		b.Call(from, note.Run.First().Message(), command.Run.First().Message())
	})
	alpha.expect("150=C|11=brief|41=", "150=4|11=x|41=other")
}

func TestAHaltCancelsOrdersAndShowsInTheStatus(t *testing.T) {
	v := startRuled(t)
	alpha, beta, watcher := v.logOn("alpha"), v.logOn("beta"), v.logOn("desk")
	watcher.ask("35=e|324=s|55=HLT|263=1", "326=17|333=50|332=150|872=price_band=40%|872=halts_below=76|872=halts_above=124|31=")
	alpha.ask(bid("HLT", "far", "1", "49"), "150=8|103=3")
	alpha.ask(bid("HLT", "a", "3", "125"), "150=0")
	beta.ask(offer("HLT", "s", "1", "125"), "150=0", "150=F")
	alpha.expect("150=F", "150=4|39=4|378=6|58=halt|14=1")
	watcher.expectSoon("326=2|625=halted|872=until=22000101-00:02:00.000")
	alpha.ask(bid("HLT", "b", "1", "125"), "150=8|103=2")
	alpha.ask(massQuote("q", "299=1|55=HLT|132=125|134=1"), "35=b|368=2")

	v = v.restored()
	watcher = v.logOn("keeper")
	watcher.ask("35=e|324=s|55=HLT|263=1", "326=2|325=N|333=50|872=until=22000101-00:02:00.000")
	v.moveTo(time.Hour)
	watcher.expect("326=17|325=Y|60=22000101-00:02:00.000")
}

func TestAWorkUpFillsAtItsEnd(t *testing.T) {
	v := startRuled(t)
	alpha, beta, third, watcher := v.logOn("alpha"), v.logOn("beta"), v.logOn("desk"), v.logOn("keeper")
	watcher.ask("35=e|324=s|55=WRK|263=1", "625=open|332=|333=|870=")
	beta.ask(offer("WRK", "maker", "10", "2.5"), "150=0")
	alpha.ask(bid("WRK", "a", "4", "2.5"), "150=0", "150=F")
	watcher.expect("326=17|625=work_up|31=2.5|872=until=22000101-00:00:10.000")
	third.ask(bid("WRK", "late", "2", "3")+"|1=A2", "150=0")
	alpha.ask("35=V|262=m|263=1|264=1|267=1|269=2|146=1|55=WRK", "35=W")

	v.moveTo(time.Minute)
	third.expect("150=F|31=2.5|39=2|60=22000101-00:00:10.000")
	beta.expect("150=F|14=4", "150=F|14=6")
	alpha.expect("35=X|270=2.5|271=2|58=work_up")
	watcher.expect("625=continuing|31=2.5", "625=open|31=")
}

func TestAContractsExpiryEndsItsOrders(t *testing.T) {
	v := startRuled(t)
	alpha := v.logOn("alpha")
	alpha.ask(bid("GCF", "a", "1", "99")+"|59=1", "150=0")
	v.moveTo(30 * 24 * time.Hour)
	alpha.expect("150=C|58=contract_expired|60=22000120-22:00:00.000")
	alpha.ask(bid("GCF", "b", "1", "99"), "150=8|103=4")
	alpha.ask("35=e|324=s|55=GCF|263=0", "326=19|625=expired")
}

func TestStatusRequestsAreRefusedWithACause(t *testing.T) {
	v := startRuled(t)
	c := v.logOn("alpha")
	c.ask("35=e|324=s|55=NOPE|263=1", "35=f|55=NOPE|326=20")
	c.ask("35=e|324=s|263=1", "35=3|371=55")
	c.ask("35=e|324=s|263=2", "35=j|380=1")
	c.ask("35=e|324=s|55=XBT|263=1", "35=f|326=17")
	c.ask("35=e|324=s|55=CLF|263=1", "35=j|380=0")
	c.send("35=e|324=s|263=2")
	c.quiet()
	v.halt("XBT")
	c.expect("35=B|148=halt")
	c.quiet()
	for i := range 1024 {
		c.ask(fmt.Sprintf("35=e|324=%d|55=CLF|263=1", i), "35=f|55=CLF")
	}
	c.ask("35=e|324=s|55=CLF|263=1", "35=j|58=a session may follow the status of at most 1024 contracts")
}

func TestNoticesReachThoseLoggedOn(t *testing.T) {
	v := startRuled(t)
	alpha, away := v.logOn("alpha"), v.logOn("beta")
	away.logOut()
	v.do(func(b *msg.Commands) { b.Announce(v.operator()).Why = msg.TextOf("closing early, 35=D") })
	v.halt("CL")
	v.fixPrice(msg.PriceKindSettlement, 1005)
	first := alpha.expect("35=B|148=announcement|33=1|58=closing early, 35=D|311=|55=|42=22000101-00:00:00.000")
	alpha.expect("148=halt|311=CL|58=a storm", "148=settlement_price|55=GCF|311=GC")

	v = v.killed()
	alpha.resume(v)
	if again := alpha.ask("35=2|7=2|16=2", "43=Y"); again.content() != first.content() {
		t.Errorf("sent\n%s and resent\n%s", first, again)
	}
	away.resume(v)
	away.quiet()
}

func TestOpeningAndSettlementPricesAreMarketData(t *testing.T) {
	v := startRuled(t)
	c, full := v.logOn("alpha"), v.logOn("beta")
	c.entries(c.ask("35=V|262=m|263=1|264=1|267=2|269=4|269=6|146=1|55=GCF", "35=W"), "1|269=4|270=100")
	full.entries(full.ask("35=V|262=m|263=1|264=1|265=0|267=1|269=6|146=1|55=GCF", "35=W"), "0")
	v.fixPrice(msg.PriceKindSettlement, 1005)
	c.entries(c.expectSoon("35=X"), "1|279=0|269=6|55=GCF|270=100.5")
	full.entries(full.expectSoon("35=W"), "1|269=6|270=100.5")
	v.fixPrice(msg.PriceKindOpening, 990)
	c.entries(c.expectSoon("35=X"), "1|279=1|269=4|55=GCF|270=99")

	c = v.restored().logOn("desk")
	c.entries(c.ask("35=V|262=m|263=0|264=1|267=3|269=0|269=4|269=6|146=1|55=GCF", "35=W"), "2|269=4|270=99|269=6|270=100.5")
}

func TestPositionAlertsGoToDropCopies(t *testing.T) {
	v := startRuled(t)
	alpha, beta := v.logOn("alpha"), v.logOn("beta")
	alpha.ask(bid("CRS", "big", "21", "1"), "150=8|103=3")
	beta.ask(offer("CRS", "s", "9", "1"), "150=0")
	alpha.ask(bid("CRS", "a", "5", "1"), "150=0", "150=F")
	alpha.ask(bid("CRS", "b", "4", "1"), "150=0", "150=F")
	alpha.quiet()
	v.logOn("clear").expect("150=0", "150=F", "35=B|148=reportable|55=CRS|58=a fill of A1 took its controller's position in CRS to 5; the level is 5",
		"150=0", "150=F", "35=B|148=accountable|55=|311=CRS|58=a fill of A1 took its controller's position in all maturities of CRS to 9; the level is 8")
}

func TestAnAlertOverAllMaturitiesCountsInTheListedLot(t *testing.T) {
	old := start(t, setup{products: `{symbol = "OLD", product = "P", tick = "1", lot = "1"},`})
	old.stop()
	v := startIn(t, setup{products: `{symbol = "NEW", product = "P", tick = "1", lot = "0.5", accountability = 8},`}, old.data)
	v.logOn("beta").ask(offer("NEW", "s", "9", "1"), "150=0")
	v.logOn("alpha").ask(bid("NEW", "b", "9", "1"), "150=0", "150=F")
	v.logOn("clear").expect("150=0", "150=F", "35=B|58=a fill of A1 took its controller's position in all maturities of P to 9; the level is 8")
}

func TestAgentsAndPrimeBrokersGetDropCopies(t *testing.T) {
	v := start(t, setup{})
	v.logOn("alpha").ask(buy("theirs", "1", "1"), "150=0")
	v.logOn("beta").ask(sell("s", "1", "2"), "150=0")
	for _, user := range []string{"agent", "prime"} {
		c := v.logOn(user)
		c.expect("150=0|11=s|1=B1|797=Y")
		c.quiet()
	}
}
