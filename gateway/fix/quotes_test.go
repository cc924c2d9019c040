package fix_test

import (
	"fmt"
	"testing"
)

func TestMassQuotesAreAcknowledgedAndOnlyTheirFillsReported(t *testing.T) {
	v := start(t, setup{})
	alpha, beta := v.logOn("alpha"), v.logOn("beta")
	alpha.ask(massQuote("q1", "299=1|55=XBT|167=FUT|132=9|133=11|134=5|135=5", "299=2|55=CLF|132=-1|134=0.5"), "35=b|117=q1|297=0|1=A1|296=")
	alpha.ask(massQuote("q2", "299=1|55=XBT|132=9|133=12")+"|293=3|294=4", "35=b|117=q2|297=0")
	alpha.book("XBT", "2|269=0|270=9|271=3|269=1|270=12|271=4")
	beta.ask(sell("s", "1", "9"), "150=0", "150=F")
	alpha.expect("150=F|11=quote:1:bid|55=XBT|54=1|32=1|151=2|6=9|797=")
	alpha.ask(cancel("x", "quote:1:bid"), "150=4|11=x|41=quote:1:bid|6=9")

	alpha.ask("35=Z|117=z1|298=1|295=1|55=XBT", "35=b|117=z1|297=1")
	alpha.book("XBT", "0")
	alpha.book("CLF", "1|269=0|270=-1|271=0.5")
	alpha.ask("35=Z|117=z2|298=3|295=1|55=[N/A]|711=1|311=CL", "35=b|297=3")
	alpha.book("CLF", "0")
	alpha.ask("35=Z|117=z3|298=1|295=1|55=NOPE", "35=b|297=5|300=1")
}

func TestARefusedSideIsNamedAndPulled(t *testing.T) {
	v := start(t, setup{})
	alpha := v.logOn("alpha")
	alpha.ask(massQuote("q1", "299=1|55=XBT|132=9|133=11|134=5|135=5"), "297=0")
	alpha.ask("35=i|117=q2|296=2|302=one|304=2|295=2|299=e1|55=XBT|132=9.001|133=11|134=5|135=5|299=e2|55=CLF|132=1|134=1|"+
		"302=two|304=1|295=1|299=e3|55=CLG|132=2|133=1|134=1|135=1",
		"297=0|296=2|302=one|299=e1|368=8|302=two|299=e3|368=7|58=e1 bid: a price is not a multiple of the tick, 0.01; "+
			"e3 bid: the bid must be below the offer; e3 offer: the bid must be below the offer")
	alpha.ask(massQuote("q3", "299=1|55=NOPE|132=9|134=5"), "297=0|299=1|368=1")
	alpha.ask(massQuote("q4", "299=1|55=XBT", "299=2|55=XBT"), "297=5|300=99")
	alpha.ask(massQuote("q5", "299=1|55=XBT|132=9|134=5|62=20300101-00:00:00"), "297=5")
	alpha.ask(massQuote("q6", "299=1|55=XBT|9999=x|132=9|134=5"), "35=3|373=15")
	alpha.ask("35=i|117=q7|296=1|302=s|295=2|299=1|55=XBT", "35=3|373=15")
	alpha.ask(massQuote("q8", "299=1|55=XBT|134=5"), "35=3|371=132")
	alpha.ask(flagged(massQuote("q9", "299=1|55=XBT"), "97=Y"), "35=j")
	alpha.book("XBT", "1|269=1|270=11|271=5")
}

func TestAHundredContractsFitOneMassQuote(t *testing.T) {
	v := start(t, setup{moreContracts: 120})
	alpha := v.logOn("alpha")
	var entries []string
	for i := range 101 {
		entries = append(entries, fmt.Sprintf("299=%036d|55=%s|132=1.2345|133=1.2346|134=1000|135=1000", i, longSymbol(i)))
	}
	alpha.ask(massQuote("q1", entries...), "297=5|58=a mass quote must name from 1 to 100 contracts, each once")
	alpha.ask(massQuote("q2", entries[1:]...), "297=0|296=")
	alpha.book(longSymbol(100), "2|269=0|270=1.2345|271=1000|269=1|270=1.2346|271=1000")
	alpha.ask(buy("order", "1", "1"), "150=0")
	alpha.ask("35=Z|117=z|298=4", "35=b|297=4")
	alpha.book(longSymbol(1), "0")
	alpha.book(longSymbol(100), "0")
	alpha.ask(status("order"), "39=0")
	alpha.ask("35=x|320=all|559=4", "35=y|393=123|146=100|893=N", "35=y|146=23|893=Y")
}

func TestMassCancel(t *testing.T) {
	v := start(t, setup{})
	alpha := v.logOn("alpha")
	alpha.send(buy("b", "1", "1"), sell("s", "1", "2"), "35=D|11=oil|55=CLG|54=1|38=1|40=2|44=1")
	alpha.expect("150=0", "150=0", "150=0")
	alpha.ask("35=q|11=m|530=1|55=NOPE", "35=r|531=0|532=1|55=NOPE")
	alpha.ask("35=q|11=m|530=2|311=NOPE", "35=r|531=0|532=2")
	alpha.ask("35=q|11=m|530=7|1=nobody", "35=r|531=0")
	alpha.ask("35=q|11=m|530=5", "35=r|531=0")
	alpha.ask("35=q|11=m1|530=1|55=XBT|54=2", "150=4|11=s|58=mass_cancel", "35=r|11=m1|530=1|531=1|533=1")
	alpha.ask("35=q|11=m2|530=2|311=CL", "150=4|11=oil", "35=r|531=2|533=1")
	alpha.ask("35=q|11=m3|530=7", "150=4|11=b", "35=r|531=7|533=1")
}

func TestKillSwitch(t *testing.T) {
	v := start(t, setup{})
	alpha := v.logOn("alpha")
	alpha.ask(buy("a", "1", "1"), "150=0")
	alpha.ask("35=q|11=k|530=7|5001=Y", "150=4|58=kill_switch", "35=r|531=7|533=1")
	alpha.ask(buy("b", "1", "1"), "150=8|58=the account's kill switch is on")
	alpha.ask("35=q|11=k|530=7|5001=N", "35=r|531=7|533=0")
	alpha.ask(buy("c", "1", "1"), "150=0")

	clearer := v.logOn("clear")
	clearer.expect("150=0", "150=4", "150=0")
	clearer.ask("35=q|11=k|530=7|5001=Y|5002=ALPHA", "150=4|797=Y", "35=r|533=1")
	alpha.expect("150=4|11=c")
	alpha.ask("35=q|11=k|530=7|5001=N", "35=r|531=0")
}

func TestProtectionTripsAndIsReset(t *testing.T) {
	v := start(t, setup{})
	alpha, beta := v.logOn("alpha"), v.logOn("beta")
	quotes := massQuote("q", "299=1|55=CLF|132=9|134=1.5", "299=2|55=CLG|132=9|134=1")
	alpha.ask("35=a|649=p|55=NOPE|5010=R", "35=b|297=5")
	alpha.ask("35=a|649=p|55=CL|5010=S|5011=1000|5012=0.7", "35=b|297=5|58=a size is not a multiple of the lot, 0.5")
	alpha.ask("35=a|649=p|55=CL|5010=S|5011=3600000|5012=1.5", "35=b|117=p|297=0")
	alpha.ask(quotes, "297=0")
	beta.ask("35=D|11=s|55=CLF|54=2|38=1.5|40=1", "150=0", "150=F")
	alpha.expect("150=F|39=2", "35=b|297=3|1=A1|311=CL|58=protection tripped: qty", "150=4|55=CLG|58=protection")
	alpha.ask(quotes, "297=0|295=2")
	alpha.ask("35=a|649=r|55=CLG|5010=R", "35=b|117=r|297=0")
	alpha.ask(quotes, "297=0|295=")
}
