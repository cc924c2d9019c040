package house

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/outcry/outcry/internal/msg"
)

const (
	oil = `[[products]]
symbol = "OIL"
tick = "0.01"
clearing = "cleared"
initial_margin = "10%"
`
	futures = `[[products]]
template = "xbt-futures"
initial_margin = "10%"
margin_offset = "75%"
spreads = true
[[products]]
template = "xbt-options"
strikes = ["100"]
initial_margin = "10%"
`
	jan, feb, mar = "FUT-XBT-USD-F27", "FUT-XBT-USD-G27", "FUT-XBT-USD-H27"
)

func TestAnIntradayCycleMarksToTheLastTradeAndItsCallIsDueByItsDeadline(t *testing.T) {
	r := newRig(t, "2027-01-04 08:00", strings.ReplaceAll(quiet, "intraday_", "# ")+oil)
	r.do("ops price symbol=OIL price=90", "ops deposit member=A origin=house amount=100")
	r.trade("OIL", "AH BH 10 100")
	r.trade("OIL", "CH BH 1 98")
	r.at("2027-01-04 10:30")
	r.rows("position total_call", "A house position AH OIL 10 98 -20.00", "A house total_call 18.00",
		"B house position BH OIL -11 98 20.00", "B house total_call 87.80", "C house position CH OIL 1 98 0.00", "C house total_call 9.80")
	r.do("ops deposit member=A origin=house amount=18", "ops deposit member=B origin=customer amount=500", "ops deposit member=C origin=house amount=9.80")
	r.refuses("ops withdraw member=A origin=house amount=0.01", "no_excess")
	r.refuses("a deposit member=A origin=house amount=1", "not_permitted")
	r.at("2027-01-04 17:30")
	r.rows("position warning", "A house position AH OIL 10 90 -80.00", "B house position BH OIL -11 90 88.00", "B house warning 0.00", "C house position CH OIL 1 90 -8.00")
}

func TestASpreadsLegsAreItsPositionsAndOffsetEachOther(t *testing.T) {
	r := newRig(t, "2027-01-04 09:00", quiet+futures)
	r.trade(feb, "CH DH 1 1000")
	r.trade(feb+"-H27", "A1 BH 2 -100")
	r.trade(mar, "A2 BH 1 1100") // another customer's long offsets nothing
	r.at("2027-01-04 17:30")
	r.rows("margin", "A customer margin A1 FUT-XBT-USD 120.00", "A customer margin A2 FUT-XBT-USD 110.00", "B house margin BH FUT-XBT-USD 145.00",
		"C house margin CH FUT-XBT-USD 100.00", "D house margin DH FUT-XBT-USD 100.00")
	r.has(r.show("a", "trades"), `"symbol":"`+mar+`","put_call":"","strike":"","side":"sell","qty":"2","price":"1100"`, `"kind":"spread"`)
}

func TestMissesClimbTheLadderWithinARollingYear(t *testing.T) {
	r := newRig(t, "2027-01-04 08:00", strings.Replace(quiet, "positions", "# ", 1)+oil)
	r.trade("OIL", "AH BH 1 100")
	for i, want := range []string{"warning 0.00", "fine -1000.00", "fine -2500.00", "fine -5000.00", "referral 0.00"} {
		r.do("b file report=positions")
		r.at(fmt.Sprintf("2027-01-%02d 17:30", []int{5, 6, 7, 8, 11}[i]))
		r.rows("warning fine referral", "A house "+want)
	}
	r.trade("OIL", "BH AH 1 100")
	r.do("a file report=positions", "b file report=positions", "ops waive member=A miss=4 why=outage")
	r.at("2027-01-12 17:30")
	r.rows("waiver fine referral", "A house waiver 5000.00")
	r.at("2028-01-06 08:00") // by the next miss, only that of 11 January is within a year
	r.trade("OIL", "AH BH 1 100")
	r.do("b file report=positions")
	r.at("2028-01-06 17:31")
	r.do("b file report=positions")
	r.at("2028-01-07 17:30")
	r.rows("warning fine referral", "A house fine -1000.00")
}

func TestNobodyMissesADeadlineWhileTheVenueIsDown(t *testing.T) {
	r := newRig(t, "2027-01-04 08:00", "[clearing]\n"+oil)
	r.trade("OIL", "AH BH 1 100")
	var b msg.Commands
	b.Restart(msg.Party{})
	r.now = chicago("2027-01-06 08:00")
	r.apply(&b)
	r.has(r.show("ops", "misses"), `"misses":[]`)
	r.has(r.show("ops", "cycles"), "2027-01-05-daily")
}

func TestAnUnmatchedSideIsCarriedOneBusinessDay(t *testing.T) {
	r := newRig(t, "2027-01-08 09:00", quiet+oil)
	const a, b = "a send account=A1 symbol=OIL side=buy qty=2 opposite=B ", "b send account=BH symbol=OIL side=sell qty=2 opposite=A "
	r.has(r.do(a+"id=1 price=50", a+"id=2 price=50 kind=cash_exchange", a+"id=3 price=50"), `"status":"unmatched"`)
	r.has(r.do("c send id=1 account=CH symbol=OIL side=sell qty=9 opposite=A price=1"), `"status":"unmatched"`)
	r.has(r.do(b+"id=1 price=51"), `"why":"price 51 against 50"`)
	r.has(r.do("b send id=9 account=A1 symbol=OIL side=sell qty=2 opposite=A price=1"), `"reason":"not_permitted"`)
	r.do("a retract id=3", "c retract id=1")
	r.at("2027-01-11 16:09")
	r.has(r.do(b+"id=2 price=50 kind=cash_exchange date=2027-01-08"), `"status":"matched"`) // late, on Monday
	r.has(r.do(b+"id=2 price=50 kind=cash_exchange date=2027-01-08"), `"trade":"C1"`)
	r.has(r.do(b+"id=2 price=52 kind=cash_exchange date=2027-01-08"), `"reason":"duplicate_id"`)
	r.at("2027-01-11 17:30")
	r.rows("position unmatched warning fine", "A customer position A1 OIL 2 50 0.00", "A customer unmatched A1 OIL 0.00", "A house warning 0.00",
		"B house position BH OIL -2 50 0.00", "B house warning 0.00", "B house unmatched BH OIL 0.00", "B house fine -1000.00")
	r.has(r.show("ops", "unmatched"), `"unmatched":[]`)
}

func TestAGiveUpMovesTheTradeWithItsFeeAndABustFollowsIt(t *testing.T) {
	r := newRig(t, "2027-01-04 09:00", quiet+oil+`clearing_fee = "0.5"`)
	id := r.trade("OIL", "AH BH 4 100")
	r.refuses("c give-up trade=1 to=C1", "unknown_trade")
	r.refuses("a give-up trade=1 to=A1", "mixed_origins")
	r.refuses("a give-up trade=1 side=sell to=C1", "not_permitted")
	r.do("a give-up trade=1 to=D1", "d decline offer=1", "a give-up trade=1 to=C1")
	r.refuses("a take offer=2", "not_permitted")
	r.do("c take offer=2", "ops price symbol=OIL price=103")
	r.at("2027-01-04 17:30")
	r.rows("position fee", "B house position BH OIL -4 103 -12.00", "B house fee BH OIL -2.00", "C customer position C1 OIL 4 103 12.00", "C customer fee C1 OIL -2.00")
	r.at("2027-02-04 09:00")
	r.revise(id, msg.Revise{Revision: msg.RevisionVoid, Ground: msg.GroundSystemError})
	r.at("2027-02-04 17:30")
	r.rows("position fee", "B house position BH OIL 0 103 12.00", "B house fee BH OIL 2.00", "C customer position C1 OIL 0 103 -12.00", "C customer fee C1 OIL 2.00")
	r.checkVenueAgrees()
}

func TestAnOfferLapsesAtItsDeadlineUnlessItCameAfterTheLastTrades(t *testing.T) {
	r := newRig(t, "2027-01-04 09:00", quiet+oil)
	r.trade("OIL", "AH BH 4 100")
	r.do("a give-up trade=1 to=C1")
	r.at("2027-01-04 16:16")
	r.do("b give-up trade=1 to=D1")
	r.at("2027-01-04 17:30")
	r.rows("lapsed warning", "A house lapsed AH OIL 0.00", "B house warning 0.00", "C house warning 0.00")
	r.refuses("c take offer=1", "unknown_offer")
	r.do("d take offer=2")
}

func TestATransferKeepsItsTradeDatesAndTheOldestLongsTakeDelivery(t *testing.T) {
	r := newRig(t, "2027-01-04 09:00", quiet+futures)
	r.trade(jan, "A1 BH 2 100")
	r.at("2027-01-05 09:00")
	r.trade(jan, "CH DH 1 100")
	r.at("2027-01-06 09:00")
	r.trade(jan, "A1 DH 3 100")
	const transfer = "a transfer account=A1 symbol=" + jan + " instruction=letter "
	r.refuses("a transfer account=A1 symbol="+jan+" qty=1 to=D1", "malformed")
	r.refuses(transfer+"qty=6 to=D1", "no_position")
	r.refuses(transfer+"qty=1 to=A2", "not_approved")
	r.refuses(transfer+"qty=1 to=D1 price=5", "not_in_default")
	r.do(transfer+"qty=3 to=D1", "d take offer=1")
	r.has(r.show("ops", "positions"), `"account":"A1","symbol":"`+jan+`","qty":"2","since":"2027-01-06"`, `"account":"D1","symbol":"`+jan+`","qty":"3","since":"2027-01-04"`)
	r.at("2027-01-29 09:00")
	r.do("b coins account=BH symbol="+jan+" qty=2", "b notice account=BH symbol="+jan, "d coins account=DH symbol="+jan+" qty=3")
	r.at("2027-02-01 11:00")
	if got := fmt.Sprint(r.pairs()); got != "[D1 BH 2 CH DH 1 A1 DH 2 D1 DH 1]" {
		t.Errorf("the deliveries are %s", got)
	}
	r.do("d paid delivery=1", "b delivered delivery=1", "c paid delivery=2", "d paid delivery=4", "d delivered delivery=4")
	r.at("2027-02-02 09:00")
	r.has(r.show("ops", "misses"), `"member":"D","miss":1,"date":"2027-01-29","deadline":"coins"`, `"deadline":"delivery_notices"`,
		`"member":"D","miss":3,"date":"2027-02-01","deadline":"delivery"`, `"member":"A","miss":1,"date":"2027-02-01","deadline":"delivery_payment"`)
	r.has(r.show("c", "deliveries"), `"status":"overdue"`)
	r.do("ops fail delivery=2 side=sell cost=7 why=late")
	r.at("2027-02-02 17:30")
	r.rows("margin failure", "A customer margin A1 FUT-XBT-USD 200.00", "C house failure CH "+jan+" 7.00", "D house margin DH FUT-XBT-USD 200.00", "D house failure DH "+jan+" -7.00")
	r.checkVenueAgrees()
}

func (r *rig) pairs() (words []string) {
	for _, d := range inOrder(r.Deliveries) {
		words = append(words, r.Accounts[d.Parties[buyer].Account].Name, r.Accounts[d.Parties[seller].Account].Name, fmt.Sprint(d.Qty))
	}
	return words
}

func TestOnlyApprovedAccountsOpenPositionsInTheDeliveryMonth(t *testing.T) {
	r := newRig(t, "2026-12-31 09:00", quiet+futures)
	r.trade(jan, "A2 BH 2 100")
	r.at("2027-01-04 09:00")
	if why := r.order("A2", jan, msg.SideSell, "3", "100"); why != msg.ReasonNotApproved {
		t.Errorf("going short gave %v", why)
	}
	r.trade(jan, "BH A2 1 100")
	r.trade(feb, "A2 BH 1 100")
	r.at("2027-01-04 17:30")
	if note := r.issued[0].Positions[0].Note; note != "not approved for delivery" {
		t.Errorf("the position's note is %q", note)
	}
}

func TestOptionsInTheMoneyAreExercisedAndAssignedProRata(t *testing.T) {
	r := newRig(t, "2027-01-22 09:00", quiet+futures)
	const call, put = "OPT-XBT-USD-G27-C100", "OPT-XBT-USD-G27-P100"
	r.trade(call, "A1 BH 6 5")
	r.trade(call, "A1 CH 3 5")
	r.trade(call, "A2 DH 1 5")
	r.trade(put, "A1 BH 4 2")
	r.do("fund abandon account=A1 symbol="+call+" qty=5", "a exercise account=A1 symbol="+put+" qty=1")
	r.refuses("fund abandon account=A2 symbol="+call+" qty=1", "not_permitted")
	r.refuses("b abandon account=BH symbol="+call+" qty=1", "no_position")
	r.at("2027-01-22 17:30")
	r.has(fmt.Sprint(r.alarms), feb+" has no price")
	r.rows("premium", "A customer premium A1 "+call+" -45.00", "A customer premium A2 "+call+" -5.00", "A customer premium A1 "+put+" -8.00",
		"B house premium BH "+call+" 30.00", "B house premium BH "+put+" 8.00", "C house premium CH "+call+" 15.00", "D house premium DH "+call+" 5.00")
	r.do("ops price symbol=" + feb + " price=110")
	r.at("2027-01-25 17:30")
	// Five calls fall on 6, 3 and 1 as 3, 1.5 and 0.5. The put that is out of the money is exercised as asked.
	r.rows("position", "A customer position A1 "+feb+" 3 110 30.00", "A customer position A2 "+feb+" 1 110 10.00",
		"B house position BH "+feb+" -2 110 -20.00", "C house position CH "+feb+" -2 110 -20.00")
	r.checkVenueAgrees()
}

func TestASwapIsNoticedDisputedAndReleasedAtTenConfirmations(t *testing.T) {
	r := newRig(t, "2026-12-21 09:00", quiet+"[[products]]\ntemplate = \"xbt-monthly\"\ninitial_margin = \"10%\"\n")
	const swap = "SWP-XBT-USD-Z26"
	r.trade(swap, "U1 V1 2 60000")
	r.trade(swap, "U2 V1 1 60000")
	r.refuses("h agent-margin account=U1 rate=50%", "not_permitted")
	r.do("g agent-margin account=U1 rate=50%", "g agent-margin account=U2 rate=1%", "g deposit amount=1000", "ops price symbol="+swap+" price=61000")
	r.at("2026-12-22 17:30")
	r.rows("margin", "G uncleared margin U1 SWP-XBT-USD 61000.00", "G uncleared margin U2 SWP-XBT-USD 6100.00", "H uncleared margin V1 SWP-XBT-USD 18300.00")
	r.has(r.do("fund dispute delivery=1 why=size"), `"notice":"initial","status":"disputed"`, `"amount":"122000.00","due":"2026-12-28"`)
	r.refuses("fund dispute delivery=2 why=size", "unknown_delivery")
	r.refuses("g paid delivery=2", "not_final")
	r.do("ops price symbol=" + swap + " price=62000")
	r.at("2026-12-23 17:30")
	r.refuses("h dispute delivery=1 why=late", "superseded")
	r.has(r.do("g paid delivery=3", "h confirmations delivery=3 count=9 reference=tx"), `"notice":"final","status":"cash_held"`, `"amount":"124000.00"`)
	r.has(r.do("h dispute delivery=3 why=address", "g confirmations delivery=3 count=10"), `"status":"disputed"`)
	r.has(r.do("ops resolve delivery=3 why=agreed"), `"status":"settled"`)
	r.refuses("g fail delivery=4 side=sell cost=9 why=none", "not_permitted")
	r.has(r.do("h fail delivery=4 side=sell cost=9 why=none"), `"status":"failed"`, `"cost":"9.00"`)
	r.at("2026-12-24 17:30")
	r.rows("margin failure total_collateral", "G uncleared failure U2 "+swap+" 9.00", "G uncleared total_collateral 7009.00",
		"H uncleared failure V1 "+swap+" -9.00", "H uncleared total_collateral -6009.00")
	r.checkVenueAgrees()
}

func TestForwardsArePaidOnTheFixingOfTheirOwnTradeDate(t *testing.T) {
	r := newRig(t, "2027-01-04 09:00", quiet+"[[products]]\ntemplate = \"ndf-inr\"\ntenors = [\"1W\"]\nmargin_rate = \"0.1\"\n[[products]]\ntemplate = \"xbt-forward\"\ntenors = [\"1W\"]\n")
	const ndf, coin = "NDF-USD-INR-1W", "FWD-XBT-USD-1W"
	first := r.trade(ndf, "U1 V1 1000000 80") // fixes on the 11th, for the 13th
	r.trade(coin, "U2 V1 6000 60000")
	r.at("2027-01-05 09:00")
	r.trade(ndf, "U1 V1 2000 80")
	r.refuses("ops fixing product=NDF-USD-INR date=2027-01-11 price=82", "too_early")
	r.at("2027-01-13 09:00")
	r.do("ops fixing product=NDF-USD-INR date=2027-01-11 price=82")
	r.at("2027-01-13 17:30")
	r.rows("forward unfixed", "G uncleared forward U1 "+ndf+" 24390.24", "G uncleared unfixed U2 "+coin+" 0.00", "H uncleared forward V1 "+ndf+" -24390.24", "H uncleared unfixed V1 "+coin+" 0.00")
	r.rows("margin", "G uncleared margin U1 NDF-USD-INR 200.00", "G uncleared margin U2 FWD-XBT-USD 6000.00", "H uncleared margin V1 FWD-XBT-USD 6000.00", "H uncleared margin V1 NDF-USD-INR 200.00")
	r.do("ops fixing product=FWD-XBT-USD date=2027-01-11 price=57000", "ops fixing product=NDF-USD-INR date=2027-01-12 price=80")
	r.revise(first, msg.Revise{Revision: msg.RevisionVoid, Ground: msg.GroundSystemError})
	r.at("2027-01-14 17:30")
	r.rows("forward margin position", "G uncleared forward U1 "+ndf+" -24390.24", "G uncleared forward U1 "+ndf+" 0.00", "G uncleared forward U2 "+coin+" -300.00",
		"H uncleared forward V1 "+ndf+" 24390.24", "H uncleared forward V1 "+ndf+" 0.00", "H uncleared forward V1 "+coin+" 300.00")
	r.checkVenueAgrees()
}

func TestAForkIsMadeUpForInCashOrInPositions(t *testing.T) {
	r := newRig(t, "2027-01-04 09:00", quiet+futures+oil)
	r.trade(feb, "A1 BH 3 100")
	r.refuses("ops fork symbol="+feb+" why=split", "malformed")
	r.do("ops fork symbol="+feb+" cash=2.5 why=split", "ops fork symbol="+feb+" into=OIL why=split", "ops price symbol=OIL price=4")
	r.at("2027-01-04 17:30")
	r.rows("fork position", "A customer position A1 "+feb+" 3 100 0.00", "A customer position A1 OIL 3 4 12.00", "A customer fork A1 "+feb+" 7.50",
		"B house position BH "+feb+" -3 100 0.00", "B house position BH OIL -3 4 -12.00", "B house fork BH "+feb+" -7.50")
	r.checkVenueAgrees()
}

func TestACycleThatDiffersFromTheJournalsRecordRaisesAnAlarm(t *testing.T) {
	r := newRig(t, "2027-01-04 09:00", quiet+oil)
	r.trade("OIL", "AH BH 1 100")
	r.has(r.do("ops cycle name=one"), `"number":1`)
	r.has(r.do("ops cycle name=one"), `"number":1`, `"journal":"agrees"`, `"repeated":true`)
	r.refuses("ops cycle name=2027-01-04-daily", "reserved_name")
	var b msg.Commands
	*b.RecordCycle(msg.Party{}) = msg.RecordCycle{Cycle: 1, Name: msg.NameOf("one")}
	if r.apply(&b); r.Agrees() {
		t.Error("the house agrees with another digest")
	}
	r.has(fmt.Sprint(r.alarms), "cycle 1, one, differs")
}

func TestTheVenueMakesEachMoveOnceAndOnlyForTheHouse(t *testing.T) {
	r := newRig(t, "2027-01-04 09:00", quiet+oil+`position_limit = "5"`)
	r.trade("OIL", "AH BH 4 100")
	r.order("C1", "OIL", msg.SideBuy, "3", "90")
	r.do("a give-up trade=1 to=C1", "c take offer=1")
	if why := r.order("C1", "OIL", msg.SideBuy, "2", "90"); why != msg.ReasonPositionLimit || r.order("C1", "OIL", msg.SideBuy, "1", "90") != msg.ReasonNone {
		t.Errorf("the give-up should count against the limit, and have cancelled the order: %v", why)
	}
	for from, want := range map[msg.Party]msg.Reason{{}: msg.ReasonOutOfTurn, r.party("ops"): msg.ReasonNotPermitted} {
		var b msg.Commands
		if b.MovePositions(from, []msg.MovePositionsMove{{Qty: 4, Account: 1, Contract: 1}}); r.apply(&b) != want {
			t.Errorf("a move from %v was not refused as %v", from, want)
		}
	}
	r.refuses("viewer cycle name=x", "not_permitted")
	r.checkVenueAgrees()
}

func TestAnAllocationKeepsTheOtherSidesGiveUp(t *testing.T) {
	r := newRig(t, "2027-01-04 09:00", quiet+oil)
	var b msg.Commands
	fund, bunch := *r.names.Firms.ByName("FUND"), *r.names.Accounts.ByName("A2")
	fund.MayBunch, bunch.Bunched = msg.BoolTrue, msg.BoolTrue
	*b.DefineFirm(msg.Party{}) = fund
	*b.DefineAccount(msg.Party{}) = bunch
	r.apply(&b)
	id := r.trade("OIL", "A2 BH 5 100")
	r.do("b give-up trade=1 to=CH", "c take offer=1", "ops price symbol=OIL price=101")
	b.Reset()
	parts := []msg.RevisePart{{Qty: 2, Account: r.accountNamed["A1"]}, {Qty: 3, Account: r.accountNamed["D1"]}}
	*b.Revise(msg.Party{}, []msg.ReviseTrade{*r.facts[id]}, parts) = msg.Revise{Revision: msg.RevisionAllocate, Side: msg.SideBuy, ReadAt: r.now}
	if why := r.apply(&b); why != msg.ReasonNone {
		t.Fatal(why)
	}
	r.at("2027-01-04 17:30")
	r.rows("position", "A customer position A1 OIL 2 101 2.00", "C house position CH OIL -5 101 -5.00", "D customer position D1 OIL 3 101 3.00")
	r.checkVenueAgrees()
}

// Whatever an instruction holds, the house answers it, and longs still equal shorts.
func TestNoInstructionUpsetsTheHouse(t *testing.T) {
	const call, swap = "OPT-XBT-USD-G27-C100", "SWP-XBT-USD-F27"
	r := newRig(t, "2027-01-21 09:00", "[clearing]\n"+futures+oil+"[[products]]\ntemplate = \"xbt-monthly\"\n")
	for _, symbol := range []string{jan, feb, call, "OIL"} {
		r.trade(symbol, "A1 BH 5 100")
		r.trade(symbol, "CH DH 3 101")
	}
	r.trade(swap, "U1 V1 2 100")
	r.declare("D", msg.BoolFalse)
	const numbers, firms, symbols, accounts = "1 2 3 4 0", "A B C D G", "OIL " + jan + " " + feb + " " + call + " " + swap, "A1 BH CH DH D1 U1 V1"
	usual := map[string]string{
		"account": accounts, "to": accounts, "symbol": symbols, "into": symbols, "member": firms, "defaulter": "D", "opposite": firms, "origin": "house customer",
		"side": "buy sell", "tranche": "home digital", "rate": "40%", "report": "positions", "date": "2027-01-21", "kind": "spread", "price": "1 90 140.001",
	}
	odd := strings.Fields("-1 1e19 7e900000000 0.001 C1 <b> \x00 " + feb + "-H27 FUND 99999999999999999999")
	random, taken := rand.New(rand.NewPCG(1, 1)), map[string]bool{}
	pick := func(words []string) string { return words[random.IntN(len(words))] }
	for i := range 6000 {
		kind := &Kinds[random.IntN(len(Kinds))]
		line, fields := pick(strings.Fields("ops ops ops ops a b d g fund"))+" "+kind.Name, kind.Fields()
		if kind.TakesSides() {
			fields = SideFields
		}
		for _, name := range fields {
			if choice := random.IntN(20); choice == 0 {
				line += " " + name + "=" + pick(odd)
			} else if choice > 2 && (choice > 15 || name != "member" && name != "origin" && name != "price" || !strings.Contains(kind.fields, "account")) {
				line += " " + name + "=" + pick(strings.Fields(cmp.Or(usual[name], numbers)))
			}
		}
		if strings.HasPrefix(r.try(line), "{") {
			taken[kind.Name] = true
		}
		if i%400 == 399 {
			r.until(r.now + msg.Time(20*time.Hour))
			r.checkVenueAgrees()
			for _, v := range Views {
				r.has(r.show("ops", v.Name), "{")
			}
		}
	}
	if len(taken) < len(Kinds)*2/3 {
		t.Errorf("only these were ever taken: %v", taken)
	}
}
