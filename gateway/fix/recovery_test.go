package fix_test

import (
	"fmt"
	"testing"
)

func TestAResendGivesTheSameReportsAfterAKill(t *testing.T) {
	v := start(t, setup{})
	alpha, beta, copier := v.logOn("alpha"), v.logOn("beta"), v.logOn("copy")
	beta.ask(sell("s", "1", "9"), "150=0")
	alpha.send(buy("a", "4", "10"), amend("b", "a", "5", "8"), buy("bad", "1", "0.001"), "35=D|11=short", "35=AB",
		status("b"), cancel("x", "none"), massQuote("q", "299=1|55=CLF|132=0.1|134=1"))
	var reports []reply
	for range 9 {
		reports = append(reports, alpha.next())
	}
	alpha.book("XBT", "1|269=0|270=8|271=4")
	alpha.quiet()
	v.post("alpha", `{"account":"A1","symbol":"XBT","id":"web","side":"buy","price":"1","qty":"3"}`)
	copied := copier.expect("150=0", "150=F", "150=5", "11=web")

	for range 2 {
		v = v.killed()
		alpha.resume(v)
		alpha.ask("35=2|7=1|16=0", "35=4|34=1|123=Y|36=2|43=Y")
		for _, first := range reports {
			if again := alpha.expect("43=Y"); again.content() != first.content() || again.get(122) == "" {
				t.Errorf("sent\n%s and resent\n%s", first, again)
			}
		}
		alpha.expect(fmt.Sprintf("35=4|34=11|36=%d", alpha.in))
		alpha.quiet() // the ResendRequest's own number is now in the journal
	}
	copier.resume(v)
	if again := copier.ask("35=2|7=5|16=5", "43=Y"); again.content() != copied.content() {
		t.Errorf("copied\n%s and resent\n%s", copied, again)
	}
	v.post("beta", `{"account":"B1","symbol":"XBT","id":"s","side":"sell","price":"8","qty":"1"}`)
	alpha.expect("150=F|11=b|14=2|6=8.5")
	alpha.ask(cancel("c", "b"), "150=4|11=c|41=b")
}

func TestAResentRequestTakesEffectOnce(t *testing.T) {
	v := start(t, setup{})
	alpha := v.logOn("alpha")
	alpha.ask(buy("kept", "1", "1"), "150=0")
	after := v.killed()
	alpha.out++ // a second order, lost with the connection

	alpha.connect(after)
	alpha.ask(alpha.logon(), "35=A", "35=2|7=3|16=0")
	alpha.send(buy("early", "4", "1"))
	alpha.out = 2
	alpha.send(flagged(buy("kept", "1", "1"), "43=Y"), flagged(buy("lost", "2", "1"), "43=Y"), "35=4|43=Y|123=Y|36=5", flagged(buy("early", "4", "1"), "43=Y"))
	alpha.expect("150=0|11=lost", "150=0|11=early")
	alpha.book("XBT", "1|269=0|270=1|271=7")

	alpha.ask(cancel("gone", "kept"), "150=4")
	alpha.ask(flagged(buy("kept", "1", "1"), "97=Y"), "150=I|39=4")
	alpha.ask(flagged(buy("fresh", "1", "1"), "97=Y"), "150=0")
}

func TestAStopKeepsOrdersAndNumbers(t *testing.T) {
	v := start(t, setup{})
	alpha := v.logOn("alpha")
	alpha.ask(buy("a", "2", "5"), "150=0")
	v = v.restarted()
	alpha.loggedOut("the venue is stopping")
	v.post("beta", `{"account":"B1","symbol":"XBT","id":"s","side":"sell","price":"5","qty":"1"}`)
	alpha.resume(v)
	alpha.expect("150=F|11=a|43=")
	alpha.quiet()
}

func TestReportsWaitForAClientThatResetsItsNumbers(t *testing.T) {
	v := start(t, setup{cancelOnRestart: true})
	keeper := v.logOn("keeper")
	keeper.ask(buy("a", "2", "5"), "150=0")
	keeper.logOut()
	v.post("beta", `{"account":"B1","symbol":"XBT","id":"s","side":"sell","price":"5","qty":"1"}`)
	for _, want := range []string{"150=F|11=a", "150=4|11=a|58=restart|378=7|14=1|6=5"} {
		keeper = v.dial("keeper")
		keeper.ask(keeper.logon()+"|141=Y", "35=A|34=1|141=Y", want)
		keeper.ask("35=2|7=1|16=0", "35=4|36=2", want+"|34=2|43=Y")
		keeper.quiet()
		v = v.killed()
	}
}

func TestChainsAndAveragesHoldOverMidnight(t *testing.T) {
	v := start(t, setup{})
	keeper := v.logOn("keeper")
	v.post("beta", `{"account":"B1","symbol":"XBT","id":"s","side":"sell","price":"5","qty":"1"}`)
	keeper.ask(buy("a", "4", "5")+"|59=1", "150=0", "150=F")
	v.advance(1)
	keeper.ask(amend("b", "a", "4", "4"), "150=5")
	keeper.logOut()
	v.post("beta", `{"account":"B1","symbol":"XBT","id":"s","side":"sell","price":"4","qty":"1"}`)
	v.advance(2)
	v.advance(4)
	keeper.resume(v.killed())
	keeper.expect("150=F|11=b|6=4.5")
	keeper.ask("35=2|7=2|16=2", "150=0|11=a|43=Y")
	keeper.ask(cancel("c", "b"), "150=4|41=b|6=4.5")
}

func TestALongDayIsResentFromDiskUntilItExpires(t *testing.T) {
	const orders = 1100 // more than are remembered once ended
	v := start(t, setup{})
	alpha := v.logOn("alpha")
	var reports []reply
	for i := range orders {
		alpha.send(buy(fmt.Sprint(i), "1", "1") + "|59=3")
		if i%100 == 99 {
			for range 200 {
				reports = append(reports, alpha.read())
			}
		}
	}
	alpha.in += len(reports)
	v = v.killed()
	alpha.resume(v)
	alpha.send(fmt.Sprintf("35=2|7=2|16=%d", len(reports)+1))
	execIDs := map[string]bool{}
	for _, first := range reports {
		if again := alpha.read(); again.content() != first.content() || execIDs[again.get(17)] {
			t.Fatalf("sent\n%s and resent\n%s", first, again)
		}
		execIDs[first.get(17)] = true
	}
	alpha.ask(status("0"), "39=8")
	alpha.ask(flagged(buy("0", "1", "1"), "97=Y"), "35=j")
	alpha.ask(status("1099"), "39=4")
	v.advance(9)
	alpha.ask("35=2|7=2|16=100", "35=4|34=2|36=101")
	alpha.ask(buy("next", "1", "1"), "150=0")
}
