package fix_test

import (
	"fmt"
	"testing"
)

func TestReportsFollowAnOrderThroughFillsAmendAndCancel(t *testing.T) {
	v := start(t, setup{})
	alpha, beta := v.logOn("alpha"), v.logOn("beta")
	beta.ask(sell("s1", "1", "100"), "150=0")
	beta.ask(sell("s2", "2", "100.01"), "150=0")
	got := alpha.ask(buy("a", "10", "100.010"), "35=8|150=0|39=0|11=a|1=A1|38=10|44=100.01|151=10|14=0|6=0|41=",
		"150=F|39=1|32=1|31=100|151=9|14=1|6=100|851=2", "150=F")
	const want = "8=FIX.4.4|35=8|49=OUTCRY|56=alpha|34=4|37=3|11=a|17=2B|150=F|527=2|32=2|31=100.01|851=2|39=1|1=A1|55=XBT|54=1|" +
		"38=10|44=100.01|40=2|59=0|151=7|14=3|6=100.0066666667|" +
		"453=1|448=ALPHA|447=D|452=1|802=1|523=reporting|803=13|376=OUTCRY2|"
	if got := got.without("9", "10", "52", "60"); got != want {
		t.Errorf("got\n%s, want\n%s", got, want)
	}
	beta.expect("11=s1|39=2|17=1S|851=1|151=0", "11=s2|39=2|6=100.01")

	alpha.ask(amend("b", "a", "8", "99"), "150=5|39=1|11=b|41=a|37=3|38=8|44=99|151=5|14=3|6=100.0066666667")
	alpha.ask(amend("c", "b", "8", "99"), "150=5|11=c|41=b")
	alpha.ask(cancel("x", "a"), "35=9|11=x|41=a|37=3|39=1|434=1|58=the order has been replaced; its ClOrdID is now c")
	beta.ask(sell("s3", "1", "99"), "150=0", "150=F")
	alpha.expect("150=F|11=c|41=|14=4|6=99.755")
	alpha.ask(status("c")+"|790=why", "150=I|39=1|11=c|790=why|151=4|6=99.755")
	alpha.ask(cancel("d", "c"), "150=4|39=4|11=d|41=c|151=0|14=4|38=8|58=")
	alpha.ask(status("a"), "150=I|39=4|11=d")
	alpha.ask(amend("e", "d", "9", "99"), "35=9|434=2|102=0|39=4")
	alpha.ask(status("never"), "150=I|39=8|103=5|37=NONE")
	alpha.ask(cancel("f", "never"), "35=9|102=1|37=NONE")
}

func TestAnAmendToWhatHasFilledEndsTheOrder(t *testing.T) {
	v := start(t, setup{})
	alpha := v.logOn("alpha")
	v.post("beta", `{"account":"B1","symbol":"XBT","id":"s","side":"sell","price":"5","qty":"3"}`)
	alpha.ask(buy("a", "10", "5"), "150=0", "150=F")
	alpha.ask(amend("b", "a", "3", "5"), "150=4|11=b|41=a|14=3|151=0")
}

func TestEveryKindOfOrder(t *testing.T) {
	v := start(t, setup{})
	alpha, beta := v.logOn("alpha"), v.logOn("beta")
	beta.ask(sell("ice", "9", "10")+"|111=2|59=1", "150=0|111=2|59=1")
	alpha.book("XBT", "1|269=1|270=10|271=2")
	alpha.ask(buy("post", "1", "10")+"|18=6", "150=8|58=the post-only order would trade")
	alpha.ask(buy("post", "1", "9")+"|18=6", "150=0|18=6")
	alpha.ask(buy("ioc", "1", "9")+"|59=3", "150=0|59=3", "150=4|11=ioc|41=|58=unfilled")
	alpha.ask(buy("fok", "10", "10")+"|59=4", "150=0|59=4", "150=4|14=0|58=unfilled")
	alpha.ask(sell("self", "1", "9")+"|5003=0", "150=0", "150=4|11=self|58=self_trade")
	alpha.ask("35=D|11=stop|55=XBT|54=1|38=1|40=3|99=10", "150=0|40=3|99=10|44=")
	alpha.ask("35=D|11=limit|55=XBT|54=1|38=1|40=4|99=10|44=9.5", "150=0|40=4|99=10|44=9.5")
	alpha.ask("35=D|11=market|55=XBT|54=1|38=1|40=1", "150=0|40=1|44=", "150=F|11=market|31=10",
		"150=D|11=stop|58=triggered", "150=F|11=stop|39=2", "150=D|11=limit|39=0")
}

func TestNegativePricesAndFractionalSizes(t *testing.T) {
	v := start(t, setup{})
	alpha, beta := v.logOn("alpha"), v.logOn("beta")
	beta.ask("35=D|11=1|55=CLF|54=2|38=0.5|40=2|44=-37.75", "150=0|44=-37.75|38=0.5")
	beta.ask("35=D|11=2|55=CLF|54=2|38=1|40=2|44=-37.5", "150=0")
	alpha.ask("35=D|11=007 ü=x|55=CLF|54=1|38=1.5|40=2|44=0", "150=0|11=007 ü=x|44=0", "31=-37.75|6=-37.75", "31=-37.5|6=-37.5833333333|14=1.5")
}

func TestRefusalsSayWhy(t *testing.T) {
	v := start(t, setup{})
	alpha := v.logOn("alpha")
	alpha.ask(buy("live", "1", "1"), "150=0")
	alpha.ask(buy("other", "1", "1"), "150=0")
	for _, c := range [][2]string{
		{buy("a", "1", "1.005"), "35=8|150=8|39=8|11=a|55=XBT|54=1|58=a price is not a multiple of the tick, 0.01"},
		{buy("a", "1001", "1"), "150=8|103=3|58=the size is above the largest allowed, 1000"},
		{buy("a", "1000", "2000"), "150=8|103=3|58=would use 2,000,002 of credit; the limit is 1,000,000"},
		{buy("a", "0", "1"), "150=8|103=13"},
		{buy("live", "1", "1"), "150=8|103=6"},
		{buy("quote:1:bid", "1", "1"), "150=8|103=99"},
		{buy("a", "1", "1") + "|1=nobody", "150=8|103=15"},
		{buy("a", "1", "1") + "|59=7", "150=8|103=11"},
		{buy("a", "1", "1") + "|18=G", "150=8|103=11"},
		{buy("a", "2", "1") + "|110=2", "150=8|58=tag 110 is not supported; leave it out"},
		{"35=D|11=a|55=NOPE|54=1|38=1|40=1", "150=8|103=1|55=NOPE"},
		{"35=D|11=a|55=XBT|54=1|38=1|40=P", "150=8|103=11"},
		{amend("b", "live", "1", "1.005"), "35=9|434=2|39=0|58=a price is not a multiple of the tick, 0.01"},
		{amend("b", "live", "1", "1") + "|59=1", "35=9|102=99"},
		{amend("other", "live", "1", "1"), "35=9|102=6"},
		{"35=F|11=b|41=live|55=XBT|54=2", "35=9|58=Symbol(55) and Side(54) must be the order's own"},
		{"35=D|11=a|55=XBT|54=1|38=1|40=2", "35=3|371=44|373=1|372=D"},
		{buy("a", "1", "1,5"), "35=3|371=44|373=6"},
		{buy("a", "1", "1") + "|44=2", "35=3|371=44|373=13"},
		{buy("a", "1", "1") + "|58=|59=0", "35=3|371=58|373=4"},
		{limit("a", 5, "1", "1"), "35=3|371=54|373=5"},
		{buy(fmt.Sprintf("%037d", 0), "1", "1"), "35=3|371=11|373=5"},
		{buy("a\x00", "1", "1"), "35=3|371=11|373=5"},
		{"35=AB|571=1", "35=j|372=AB|380=3"},
	} {
		alpha.ask(c[0], c[1])
	}
	alpha.book("XBT", "1|269=0|270=1|271=2")
}

func TestTheAccountComesFromTheMessageOrTheLogon(t *testing.T) {
	v := start(t, setup{})
	desk := v.logOn("desk")
	desk.ask(buy("a", "1", "1"), "35=j|380=5|45=2")
	desk.ask(buy("a", "1", "1")+"|1=A2", "150=0|1=A2")
	desk.ask(cancel("b", "a"), "150=4|1=A2")
	desk.logOut()
	desk.connect(v)
	desk.send(desk.logon() + "|1=B1")
	desk.loggedOut("not one of this user's")
	desk.out--
	desk.connect(v)
	desk.ask(desk.logon()+"|1=A2", "35=A")
	desk.ask(buy("c", "1", "1"), "150=0|1=A2")
	desk.ask(buy("d", "1", "1")+"|1=A1", "150=0|1=A1")
}

func TestPipelinedRequestsSeeThoseBeforeThem(t *testing.T) {
	v := start(t, setup{})
	alpha := v.logOn("alpha")
	alpha.send(buy("a", "1", "1"), amend("b", "a", "2", "1"), buy("b", "1", "1"), amend("c", "b", "3", "1"), "35=1|112=here", cancel("d", "c"),
		buy("a", "4", "1"), "35=q|11=all|530=7", buy("a", "5", "1"))
	alpha.expect("150=0", "150=5|11=b", "150=8|103=6", "150=5|11=c|41=b", "35=0|112=here", "150=4|41=c", "150=0|38=4", "150=4", "35=r", "150=0|38=5")
}

func TestAnotherFirmCanNeitherSeeNorTouchAnOrder(t *testing.T) {
	v := start(t, setup{})
	alpha, beta := v.logOn("alpha"), v.logOn("beta")
	alpha.ask(buy("a", "1", "1"), "150=0")
	for _, account := range []string{"", "|1=A1"} {
		for _, request := range []func(id string) string{
			status,
			func(id string) string { return cancel("x", id) },
			func(id string) string { return amend("x", id, "2", "1") },
		} {
			live := beta.ask(request("a")+account, "39=8|37=NONE")
			if none := beta.ask(request("z")+account, "39=8"); live.get(58) != none.get(58) {
				t.Errorf("%s and %s tell a live order from none", live, none)
			}
		}
	}
	beta.ask(buy("b", "1", "1")+"|1=A1", "150=8|58=this user may not do that for this account")
	beta.ask("35=q|11=m|530=7|1=A1", "35=r|531=0")
	beta.ask("35=q|11=m|530=7", "35=r|531=7|533=0")
	beta.ask("35=q|11=k|530=7|5001=Y|5002=ALPHA", "35=r|531=0")
	beta.ask("35=Z|117=z|298=4|1=A1", "35=b|297=5|300=9")
	alpha.ask(status("a"), "150=I|39=0|38=1")
}

func TestAColleagueReachesAnOrderByItsFirstID(t *testing.T) {
	v := start(t, setup{})
	alpha, desk := v.logOn("alpha"), v.logOn("desk")
	alpha.ask(buy("a", "5", "1"), "150=0")
	alpha.ask(amend("b", "a", "6", "1"), "150=5")
	desk.ask(amend("x", "a", "4", "1")+"|1=A1", "150=5|11=x|41=a|38=4")
	alpha.expect("150=D|11=b|38=4")
	desk.ask(cancel("y", "a")+"|1=A1", "150=4|11=y|41=a")
	alpha.expect("150=4|11=b|58=requested")

	v.post("alpha", `{"account":"A1","symbol":"XBT","id":"web","side":"buy","price":"5","qty":"3"}`)
	alpha.ask(cancel("z", "web"), "150=4|11=z|41=web|38=3")
}

func TestDropCopyShowsEveryGatewaysOrders(t *testing.T) {
	v := start(t, setup{})
	alpha, beta, clearer := v.logOn("alpha"), v.logOn("beta"), v.logOn("clear")
	alpha.ask(buy("a", "5", "1"), "150=0|797=")
	original := alpha.ask(amend("b", "a", "6", "1"), "150=5")
	beta.ask(sell("s1", "1", "2"), "150=0")
	beta.ask(sell("s2", "1", "3"), "150=0")
	v.post("alpha", `{"account":"A1","symbol":"XBT","id":"web","side":"buy","price":"3","qty":"3"}`)
	v.post("desk", `{"account":"A2","symbol":"XBT","id":"uncleared","side":"buy","price":"1","qty":"1"}`)

	late := v.logOn("copy")
	for _, c := range []*client{clearer, late} {
		c.expect("150=0|11=a|797=Y", "150=5|11=b|41=a|797=Y|17="+original.get(17),
			"150=0|11=web|44=3|797=Y", "150=F|11=web|6=2", "150=F|11=web|6=2.5|14=2|151=1|38=3|797=Y")
	}
	late.expect("150=0|1=A2")
	late.ask(buy("c", "1", "1")+"|1=A1", "150=8")
	clearer.ask(cancel("x", "web")+"|1=A1", "150=4|11=x|41=web|6=2.5")
	clearer.quiet()
	late.expect("150=4|11=web|6=2.5|797=Y")
}
