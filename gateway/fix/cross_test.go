package fix_test

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

// cross has A1 buy from A2 at 10, with the orders id+"b" and id+"s".
func cross(id string, shownFirst int, qty string) string {
	return fmt.Sprintf("35=s|548=%s|549=3|550=%d|552=2|54=1|11=%[1]sb|1=A1|38=%[3]s|54=2|11=%[1]ss|1=A2|38=%[3]s|55=CRS|60=22000101-00:00:00|40=2|44=10",
		id, shownFirst, qty)
}

func TestACrossIsExposedAndThenCompletedAfterAKill(t *testing.T) {
	v := startRuled(t)
	desk, beta := v.logOn("desk"), v.logOn("beta")
	desk.ask(cross("x", 0, "3"), "150=0|11=xs|548=x|1=A2|54=2|636=N", "150=0|11=xb|548=x|1=A1|54=1|636=")
	desk.book("CRS", "1|269=0|270=10|271=3")
	desk.ask("35=G|11=more|41=xb|55=CRS|38=4", "35=9|102=2")
	beta.ask(offer("CRS", "s", "1", "10"), "150=0|548=", "150=F")
	desk.expect("150=F|11=xb|548=x|14=1")

	v = v.restored()
	desk.resume(v)
	v.moveTo(time.Minute)
	desk.expect("150=D|11=xs|548=x|636=Y|60=22000101-00:00:05.000")
	desk.expectAll("150=F|11=xb|548=x|39=2", "150=F|11=xs|548=x|39=1|151=1")
	desk.ask("35=F|11=rest|41=xs", "150=4|548=x")
}

func TestCancellingTheShownSideCancelsBoth(t *testing.T) {
	desk := startRuled(t).logOn("desk")
	withParties := strings.Replace(cross("x", 2, "1"), "|1=A1", "|453=1|448=me|447=D|452=11|802=1|523=desk|803=1|1=A1", 1)
	desk.send(withParties, "35=F|11=no|41=xs")
	desk.expect("150=0|11=xb|636=N", "150=0|11=xs")
	desk.expectAll("150=4|11=no|41=xs", "150=4|11=xb|41=|58=cross")
}

func TestARefusedCrossIsReportedForBothSides(t *testing.T) {
	desk := startRuled(t).logOn("desk")
	desk.ask(bid("CRS", "live", "1", "1")+"|1=A1", "150=0")
	changed := func(was, now string) string { return strings.Replace(cross("x", 1, "1"), was, now, 1) }
	for _, c := range [][2]string{
		{cross("x", 1, "0.5"), "103=13"},
		{changed("1=A2", "1=A1"), "58=the two sides of a cross must have different owners"},
		{changed("1=A2", "1=nobody"), "103=15"},
		{changed("38=1", "38=2"), "58=both sides of a cross must have the same OrderQty(38)"},
		{changed("38=1", "38=1|582=1"), "58=tag 582 is not supported; leave it out"},
		{changed("11=xs", "11=xb"), "58=each side of a cross needs a ClOrdID(11) of its own"},
		{changed("11=xb", "11=live"), "103=6"},
		{changed("55=CRS", "55=NOPE"), "103=1|55=NOPE"},
		{changed("44=10", "44=10.5"), "58=a price is not a multiple of the tick, 1"},
		{changed("549=3", "549=1"), "103=11"},
		{changed("40=2|44=10", "40=1"), "103=11"},
		{changed("40=2", "40=2|59=1"), "103=11"},
	} {
		desk.ask(c[0], "150=8|548=x|54=1|"+c[1], "150=8|548=x|54=2")
	}
	const other, credit = "|58=the other side was refused: ", "would use 110 of credit; the limit is 100"
	desk.ask(cross("x", 1, "11"), "11=xb|1=A1|103=3"+other+credit, "11=xs|1=A2|103=3|58="+credit)
	desk.ask(changed("1=A2", "1=B1"), "11=xb|150=8", "11=xs|58=this user may not do that for this account")
	desk.ask(changed("11=xs", "11=live"), "11=live|54=2|1=A2|103=6", "11=xb|54=1|1=A1"+other+"the account already has a live order with that id")
	for _, c := range [][2]string{
		{changed("|44=10", ""), "35=3|371=44|373=1"},
		{changed("|1=A2", ""), "35=3|371=1|373=1"},
		{changed("54=2", "54=1"), "35=3|371=54|373=5"},
		{changed("38=1", "38=1|38=1"), "35=3|371=38|373=13"},
		{changed("552=2", "552=3"), "35=3|371=552"},
		{changed("552=2|54=1|11=xb|1=A1|38=1", "552=1"), "35=3|371=552|373=5"},
		{changed("552=2", "552="), "35=3|371=552"},
		{flagged(cross("x", 1, "1"), "97=Y"), "35=j"},
	} {
		desk.ask(c[0], c[1])
	}
	desk.book("CRS", "1|269=0|270=1|271=1")
}

func TestACrossThatFindsNoRoomIsRefusedWhole(t *testing.T) {
	v := startRuled(t)
	v.logOn("beta").ask(bid("WRK", "all", "9223372036854775807", "0"), "150=0")
	desk := v.logOn("desk")
	desk.ask(strings.NewReplacer("CRS", "WRK", "44=10", "44=0").Replace(cross("x", 1, "1")), "150=8|11=xb", "150=8|11=xs")
	desk.quiet()
}
