package fix_test

import (
	"testing"
	"time"

	"github.com/outcry/outcry/internal/msg"
)

const watchTrades = "35=V|262=m|263=1|264=1|267=1|269=2|146=1|55="

func TestABlockIsAllegedAffirmedAndPublishedLate(t *testing.T) {
	v := startDealing(t)
	alpha, mate, delta, prime, gamma := v.logOn("alpha"), v.logOn("mate"), v.logOn("delta"), v.logOn("prime"), v.logOn("gamma")
	gamma.ask(watchTrades+"REQ", "35=W")
	alpha.refused(block("b", "99", "DELTA"), "35=AR|571=b|150=8|939=1|751=4", "block size")
	alpha.refused(block("b", "100", "DELTA")+"|60=21991231-23:49:00", "939=1", "time")
	alpha.ask(block("b", "100", "DELTA"), "35=AR|571=b|939=0|820=deal:1")
	mate.expect("35=AE|571=deal:1|856=0|150=A|54=1|1=A1")
	delta.says("35=AE|571=deal:1|487=0|856=1|828=1|150=A|820=deal:1|570=N|55=REQ|32=100|31=100|75=22000101|" + stamped + "|552=1|54=2|37=NONE|" +
		contras("ALPHA") + "|" + stipulate("form=block", "required=Y", "until=22000101-00:10:00.000"))

	delta.send("35=AR|571=deal:1|150=0|939=0|55=REQ") // a receipt, and no consent
	affirm := "35=AE|571=yes|856=2|572=deal:1|"
	delta.refused(affirm+"31=101", "35=AR|571=yes|939=1", "must be 100")
	delta.refused(affirm+"32=10", "939=1", "whole")
	delta.refused(affirm+"552=1|54=1|37=NONE", "939=1", "opposite")
	gamma.refused(affirm+"31=101", "939=1", "no such deal")
	delta.ask(affirm+"55=REQ|32=100|31=100|552=1|54=2|37=NONE|1=D1", "35=AE|150=F|828=1|11=yes|448=PRIME|797=", "35=AR|571=yes|939=0")
	prime.expect("35=AE|150=F|1=D1|376=SEF1|448=VAULT|797=Y")
	alpha.expect("150=F|448=PRIME|234=kind=block|234=published=22000101-00:15:00.000", "856=2|150=3|572=b")

	v.moveTo(15*time.Minute - 1)
	v.post("beta", `{"account":"B1","symbol":"REQ","id":"s","side":"sell","price":"7","qty":"1"}`)
	v.post("gamma", `{"account":"G1","symbol":"REQ","id":"b","side":"buy","price":"7","qty":"1"}`)
	gamma.entries(gamma.expect("35=X"), "1|279=0|269=2|278=2|55=REQ|270=7|271=1")
	v.moveTo(15 * time.Minute)
	gamma.entries(gamma.expect("35=X"), "1|279=0|269=2|278=1|55=REQ|270=100|271=100|58=block")
}

func TestAReportIsDeclinedCancelledOrLeftToLapse(t *testing.T) {
	v := startDealing(t)
	alpha, beta := v.logOn("alpha"), v.logOn("beta")
	alpha.send(block("a", "100", "BETA"), block("b", "100", "BETA"), block("c", "100", "BETA"), "35=AE|571=x|487=1|572=a")
	alpha.expect("820=deal:1", "820=deal:2", "820=deal:3", "35=AR|571=x|856=6|939=0")
	beta.expect("856=1", "856=1", "856=1", "856=6|150=4|572=deal:1")
	beta.ask("35=AR|571=deal:2|856=3|150=8", "35=AR|939=0")
	alpha.expect("35=AE|856=3|572=b|58=passed")
	v.moveTo(11 * time.Minute)
	alpha.expect("150=C|572=c|58=lapsed")
	beta.expect("150=C|572=deal:3")
}

func TestTheDeskAndABrokerEnterBothSides(t *testing.T) {
	v := startDealing(t)
	voice, alpha, gamma := v.logOn("voice"), v.logOn("alpha"), v.logOn("gamma")
	gamma.ask(watchTrades+"PER", "35=W")
	both := "35=AE|571=v|828=0|55=PER|32=4|31=2.5|552=2|54=2|37=NONE|1=A1|54=1|37=NONE|1="
	voice.ask(both+"G1", "35=AR|939=1|751=3")
	alpha.ask(both+"B1", "35=AR|939=1|751=3")
	voice.ask("35=AE|571=v|828=0|55=PER|32=4|31=2.5|552=2|54=1|1=A1|54=1|1=B1", "35=3|371=54")
	voice.ask(both+"B1", "150=F|1=B1|54=1", "150=F|1=A1|54=2", "35=AR|939=0")
	alpha.expect("150=A", "150=F|1=A1|234=kind=arranged", "150=3")
	gamma.entries(gamma.expect("35=X"), "1|279=0|269=2|278=1|55=PER|270=2.5|271=4|58=arranged")

	desk := v.logOn("desk")
	desk.ask("35=AE|571=d|828=0|55=[N/A]|32=1|31=0.1|555=2|600=PER|624=1|687=1|600=PER|624=2|687=2|637=3|552=2|54=B|1=A2|54=C|1=B1",
		"1=A2|54=1|234=unpriced=Y", "1=B1|54=2", "1=B1|54=1|31=3", "1=A2|54=2", "35=AR|939=0")
	gamma.entries(gamma.expect("35=X"), "2|279=0|269=2|278=2|55=PER|271=1|58=arranged|279=0|269=2|278=3|55=PER|270=3|271=2|58=arranged")
	voice.quiet()
	alpha.quiet()
}

func TestARevisedFillIsToldToBothSidesCopiesAndTheMarket(t *testing.T) {
	v := startDealing(t)
	alpha, beta, copier, gamma := v.logOn("alpha"), v.logOn("beta"), v.logOn("copy"), v.logOn("gamma")
	gamma.ask(watchTrades+"REQ", "35=W")
	v.post("alpha", `{"account":"A1","symbol":"REQ","id":"b","side":"buy","price":"100","qty":"2"}`)
	beta.ask(offer("REQ", "s", "2", "100"), "150=0|376=", "150=F|376=SEF1|448=BETA|523=reporting|448=VAULT")
	fill := copier.expect("150=0", "150=F|376=SEF1|448=ALPHA|523=non_reporting|448=VAULT|797=Y")
	gamma.expect("35=X|279=0")

	trade := v.fact(1, "REQ", "A1", "B1", 2, 100, msg.TradeKindBook)
	v.revise(msg.RevisionAdjust, trade)
	gamma.entries(gamma.expect("35=X"), "1|279=1|269=2|278=1|55=REQ|270=90")
	trade.Price, trade.Revisions = 90, 1
	v.revise(msg.RevisionBust, trade)
	gamma.entries(gamma.expect("35=X"), "1|279=2|285=0|269=2|278=1|55=REQ")
	for c, own := range map[*client]string{alpha: "19=1B|1=A1|797=", beta: "19=1S|1=B1|797=", copier: "19=1B|797=Y"} {
		c.expect("35=8|150=G|31=90|32=2|376=SEF1|58=adjust|"+own, "35=8|150=H|58=bust|234=why=a slip|"+own)
	}

	v.do(func(b *msg.Commands) { b.DefineVenue(msg.Party{}).Prefix = msg.NameOf("RENAMED") })
	if again := copier.ask("35=2|7=3|16=3", "43=Y"); again.content() != fill.content() {
		t.Errorf("copied\n%s and resent\n%s", fill, again)
	}
}

func TestARevisedDealIsToldByTradeCaptureReport(t *testing.T) {
	v := startDealing(t)
	v.postTo("/v1/blocks", "desk", `{"account":"A1","other_account":"B1","price":"100","legs":[{"symbol":"REQ","side":"buy","qty":"200"}]}`)
	copier := v.logOn("copy")
	copier.expect("571=1B|150=F")
	v.revise(msg.RevisionCorrect, v.fact(1, "REQ", "A1", "B1", 200, 100, msg.TradeKindBlock))
	copier.expect("35=AE|856=4|150=D|572=1B|58=correct", "150=F|54=2|31=100|234=kind=offset|234=original=1", "150=F|54=1|31=90|376=SEF3|234=kind=correction")
	trade := v.fact(3, "REQ", "A1", "B1", 200, 90, msg.TradeKindCorrection)
	v.revise(msg.RevisionAdjust, trade)
	trade.Revisions = 1
	v.revise(msg.RevisionReject, trade)
	copier.expect("35=AE|487=2|856=5|150=G|572=3B|376=SEF3", "35=AE|487=1|856=7|150=H|572=3B|58=reject|797=Y")
}
