package fix_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/outcry/outcry/internal/msg"
)

func TestASecurityListGivesLegsAndExpiries(t *testing.T) {
	v := startRuled(t)
	v.do(func(b *msg.Commands) {
		terms := v.Venue.Directory.Contracts.ByName("GCG").DefineContract
		terms.Maturity = at(55*24*time.Hour + time.Hour) // the evening before in New York
		*b.DefineContract(msg.Party{}) = terms
	})
	c := v.logOn("alpha")
	c.ask("35=x|320=r|559=0|55=GCG", "541=22000224")
	c.ask("35=x|320=r|559=0|55=GCF", "167=|555=|870=2|872=expires=22000120-22:00:00.000")
	c.ask("35=x|320=r|559=0|55=WRK", "870=3|872=workup=10|872=cross_exposure=15|541=")
	const legs = "|555=2|600=GCF|623=1|624=1|600=GCG|623=1|624=2|"
	if r := c.ask("35=x|320=r|559=0|55=GCF-G", "167=MLEG"); !strings.Contains(string(r), legs) {
		t.Errorf("got %s, want the legs %s", r, legs)
	}
}

func TestASpreadsFillIsFollowedByItsLegs(t *testing.T) {
	v := startRuled(t)
	alpha := v.logOn("alpha")
	alpha.ask(bid("GCF-G", "a", "3", "-2"), "150=0|442=3")
	alpha.ask("35=G|11=b|41=a|55=GCF-G|38=2", "150=5|442=3")
	v.post("beta", `{"account":"B1","symbol":"GCF-G","id":"web","side":"sell","price":"-2","qty":"5"}`)
	reports := []reply{
		alpha.expect("150=F|442=3|11=b|17=1B|527=1|55=GCF-G|31=-2|39=2"),
		alpha.expect("150=F|442=2|11=b|17=2B|527=1|55=GCF|54=1|31=100|32=2|39=2|14=2|151=0|797="),
		alpha.expect("150=F|442=2|11=b|17=3S|527=1|55=GCG|54=2|31=102|32=2"),
	}

	v = v.killed()
	alpha.resume(v)
	alpha.send(fmt.Sprintf("35=2|7=%d|16=%d", reports[0].number(34), reports[2].number(34)))
	for _, first := range reports {
		if again := alpha.expect("43=Y"); again.content() != first.content() {
			t.Errorf("sent\n%s and resent\n%s", first, again)
		}
	}
	v.logOn("clear").expect("150=0", "150=5", "442=3|17=1B|797=Y", "442=2|11=b|17=2B|797=Y", "442=2|17=3S|797=Y")
	v.logOn("agent").expect("150=0|11=web|442=3", "442=3|17=1S",
		"442=2|11=web|17=2S|55=GCF|54=2|39=1|38=5|151=3|797=Y", "442=2|17=3B|55=GCG|54=1")
}

func TestAQuoteInASpreadGetsItsLegs(t *testing.T) {
	v := startRuled(t)
	alpha, beta := v.logOn("alpha"), v.logOn("beta")
	alpha.ask(massQuote("q", "299=1|55=GCF-G|133=1|135=2"), "35=b|297=0")
	beta.ask(bid("GCF-G", "b", "1", "1"), "150=0", "442=3", "442=2|11=b|55=GCF|54=1", "442=2|55=GCG|54=2")
	id := fmt.Sprintf("|11=%s", alpha.expect("442=3|150=F").get(11))
	alpha.expect("442=2|55=GCF|54=2|151=1"+id, "442=2|55=GCG|54=1|31=99"+id)
}
