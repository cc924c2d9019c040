package fix_test

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

const stamped = "60=22000101-00:00:00.000"

func TestEachPartyToARequestSeesOnlyItsOwnPart(t *testing.T) {
	v := startDealing(t)
	alpha, beta, gamma, delta := v.logOn("alpha"), v.logOn("beta"), v.logOn("gamma"), v.logOn("delta")
	apart, copier := v.logOn("apart"), v.logOn("copy")
	v.post("delta", `{"account":"D1","symbol":"REQ","id":"b","side":"buy","price":"99","qty":"7"}`)
	alpha.refused(request("r", "55=REQ|54=1|38=5", "BETA", "GAMMA"), "35=AG|131=r|658=99|55=REQ", "must go to 3 firms")

	alpha.ask(request("r", "55=REQ|54=1|38=5", "BETA", "GAMMA", "DELTA"), "35=AI|131=r|117=deal:1|297=0|58=opened|234=asked=3|1=A1")
	for _, c := range []*client{beta, gamma, delta} {
		c.says("35=R|131=deal:1|146=1|55=REQ|537=2|54=1|38=5|" + stipulate("form=core", "asked=3", "required=Y") +
			"|126=22000101-00:30:00.000|" + stamped + "|453=1|448=ALPHA|447=D|452=13")
	}
	beta.ask("35=S|131=deal:1|117=mine|55=REQ|133=102|135=5", "35=AI|131=deal:1|117=mine|297=0|133=102|234=quote=deal:1:1")
	alpha.says("35=S|117=deal:1:1|537=2|135=5|645=99|131=r|55=REQ|133=102|453=1|448=BETA|447=D|452=35|" +
		stipulate("book_bid=7@99", "book_offer=none") + "|" + stamped + "|58=quoted")
	gamma.ask("35=S|131=deal:1|117=mine|133=103", "35=AI|297=0")
	alpha.expect("35=S|117=deal:1:2|448=GAMMA|645=|232=")
	delta.ask("35=AG|131=deal:1|658=10|146=1|55=REQ", "35=AI|297=11")
	alpha.expect("35=AI|297=11|448=DELTA")

	// Naming another's quote, with its price or not, tells a respondent nothing.
	for _, guess := range []string{"", "|44=102", "|44=1"} {
		gamma.refused(hit("deal:1:1")+guess, "35=AI|297=5", "changed or withdrawn, or never was")
	}
	apart.refused(hit("deal:1:1")+"|55=PER|38=1|44=1", "35=AI|297=5", "no such deal")

	alpha.ask("35=AJ|693=t|117=r|694=2|44=100.25", "35=AI|693=t|58=target|44=100.25")
	alpha.ask("35=AJ|693=f|117=deal:1|694=2", "35=AI|693=f|58=refresh")
	for _, c := range []*client{beta, gamma} {
		c.expect("35=AJ|117=deal:1|694=2|44=100.25|58=target", "35=AJ|694=2|44=|58=refresh")
	}
	beta.ask("35=S|131=deal:1|117=better|133=101", "35=AI|117=better")
	alpha.expect("35=S|117=deal:1:101|234=replaces=deal:1:1")
	alpha.refused(hit("deal:1:1"), "297=5|693=hit|117=deal:1:1", "changed or withdrawn")
	beta.refused(hit("better"), "297=5", "not been accepted")
	alpha.ask(hit("deal:1:101")+"|55=REQ|38=5|44=101", "35=AI|693=hit|297=10|62=22000101-00:00:30.000")
	beta.expect("35=AJ|117=better|694=1|133=101|234=request=deal:1")
	beta.ask(hit("better"), "35=AE|150=F|54=2|1=B1|11=better|523=reporting", "35=AI|693=hit|58=traded")

	confirmation := "35=AE|571=1B|487=0|856=0|828=0|150=F|820=deal:1|570=N|55=REQ|32=5|31=101|75=22000101|" + stamped + "|17=1B|527=1|552=1|54=1|37=NONE|11=r|" +
		"453=3|448=ALPHA|447=D|452=1|802=1|523=non_reporting|803=13|448=BETA|447=D|452=17|448=VAULT|447=D|452=34|1=A1|376=SEF1|" + stipulate("kind=quote")
	alpha.says(confirmation)
	alpha.expect("35=AI|131=r|58=traded|693=")
	copier.says(confirmation + "|797=Y")
	gamma.says("35=AI|117=deal:1|297=6|131=deal:1|55=REQ|" + stamped + "|58=ended")
	for _, c := range []*client{alpha, beta, gamma, delta, apart, copier} {
		c.quiet()
	}
}

func TestAnAnonymousRequesterStaysSo(t *testing.T) {
	v := startDealing(t)
	alpha, beta := v.logOn("alpha"), v.logOn("beta")
	alpha.ask(request("secret", "55=PER|38=2|"+stipulate("anonymous=Y")+"|126=22000101-00:05:00", "BETA"), "35=AI|537=1|234=form=firm|54=")
	beta.send("35=S|131=deal:1|117=q|132=9.5|133=10")
	alpha.expect("35=S|117=deal:1:1|132=9.5|134=2|133=", "35=S|117=deal:1:101|133=10|132=")
	alpha.ask(hit("deal:1:1"), "35=AE|54=2|31=9.5|448=BETA", "58=traded")
	for _, want := range []string{"35=R|537=1|54=|126=22000101-00:05:00.000", "132=9.5", "133=10", "35=AE|54=1|31=9.5", "58=traded"} {
		if r := beta.expect(want); strings.Contains(string(r), "ALPHA") || r.matches("1=A1") || strings.Contains(string(r), "secret") {
			t.Errorf("%s names the requester", r)
		}
	}
	beta.quiet()
}

func TestAPackageTradesByLegAndIsBrokenDown(t *testing.T) {
	v := startDealing(t)
	alpha, beta := v.logOn("alpha"), v.logOn("beta")
	alpha.ask(request("r", switchLegs+"|"+stipulate("exemption=future"), "BETA"), "35=AI|297=0")
	if r := beta.expect("35=R|55=[N/A]|54=1|38=|234=exemption=future"); !strings.Contains(string(r), strings.TrimPrefix(switchLegs, "55=[N/A]|54=B")) {
		t.Fatalf("%s does not have the legs as they were given", r)
	}
	beta.refused("35=S|131=deal:1|117=q|133=1|"+strings.Replace(switchLegs, "687=3", "687=2", 1), "297=5", "tag 687 must be 3")
	beta.ask("35=S|131=deal:1|117=q|133=-0.125|"+switchLegs, "297=0")
	alpha.ask(hit("deal:1:1"), "35=S|133=-0.125", "297=10")
	beta.ask(hit("deal:1:1"), "35=AJ", "55=REQ|54=2", "55=PER|54=1", "58=traded")
	alpha.expect("35=AE|55=REQ|54=1|32=5|31=0|442=2|824=1|748=2|376=SEF1|234=unpriced=Y|234=package_price=-0.125|58=")
	if r := alpha.expect("35=AE|55=PER|54=2|31=4.5|824=2|376=SEF2|234=terms=act/360"); !strings.Contains(r.get(58), "master agreements") {
		t.Errorf("%s does not incorporate the master agreements", r)
	}
	alpha.expect("58=traded")

	v = v.restored()
	alpha.resume(v)
	beta.resume(v)
	parts := "35=AE|571=p|856=4|572=r|555=2|600=%s|637=1|600=%s|637=%s"
	alpha.refused(fmt.Sprintf(parts, "PER", "REQ", "-1.125"), "35=AR|939=1", "own, REQ")
	alpha.refused(fmt.Sprintf(parts, "REQ", "PER", "-1"), "35=AR|939=1", "add up")
	alpha.ask(fmt.Sprintf(parts, "REQ", "PER", "-1.125"), "35=AE|856=4|572=1B", "35=AR|571=p|939=0")
	beta.expect("35=AE|856=4|150=D|572=1S|31=-0.125|555=2|600=REQ|654=1|637=1|600=PER|654=2|637=-1.125|1=B1")
}

func TestAPortfolioHasUpTo400Legs(t *testing.T) {
	v := startDealing(t)
	alpha, beta := v.logOn("alpha"), v.logOn("beta")
	legs := func(n int) string {
		return fmt.Sprintf("55=[N/A]|54=B|555=%d%s", n, strings.Repeat("|600=PER|624=1|687=1|683=1|688=TEXT|689=end=20300101", n))
	}
	alpha.refused(request("r", legs(401), "BETA"), "35=AG", "legs")
	alpha.ask(request("r", legs(400), "BETA"), "35=AI|555=400|234=form=portfolio")
	beta.ask("35=S|131=deal:1|117=q|133=1", "35=R|555=400|689=end=20300101", "297=0")
	alpha.ask(hit("deal:1:1"), "35=S", "297=10|62=22000101-00:01:00.000")
	beta.send(hit("q"))
	for leg := range 400 {
		alpha.expect(fmt.Sprintf("35=AE|824=%d|376=SEF%[1]d|234=end=20300101", leg+1))
	}
	alpha.expect("58=traded")
}

func TestARequestIsWithdrawnFromCancelledAndLeftToLapse(t *testing.T) {
	v := startDealing(t)
	alpha, mate, beta := v.logOn("alpha"), v.logOn("mate"), v.logOn("beta")
	open := request("r", "55=PER|38=1", "BETA")
	alpha.send(open, open, "35=Z|131=r|117=z|298=4", open)
	alpha.expect("117=deal:1|58=opened", "35=AG|58=deal:1 is open under this id", "131=r|297=4", "117=deal:2|58=opened")
	mate.expect("131=deal:1|58=opened", "131=deal:1|297=4", "131=deal:2")
	beta.expect("35=R", "58=ended", "35=R")

	beta.send("35=S|131=deal:2|117=b|132=1", "35=S|131=deal:2|117=o|133=2", "35=Z|131=deal:2|117=b|298=1", "35=Z|131=deal:2|117=b|298=1")
	beta.expect("117=b|297=0", "117=o|297=0", "117=b|297=1|58=withdrawn", "117=b|297=5")
	alpha.expect("35=S", "35=S", "35=Z|131=r|117=deal:2:1|448=BETA")
	alpha.ask(hit("deal:2:101"), "297=10")
	beta.ask("35=S|131=deal:2|117=p|133=3", "35=AJ|117=o", "117=o|58=reopened", "117=p|58=quoted")
	beta.refused(hit("o"), "297=5", "not been accepted")
	alpha.ask(hit("deal:2:201"), "297=6|58=reopened|117=deal:2:101", "35=S|133=3", "297=10")
	v.moveTo(time.Minute)
	alpha.expect("297=7|58=lapsed")
	beta.expect("35=AJ|117=p", "297=7|117=p")
}

func TestOneRequestSpansGateways(t *testing.T) {
	v := startDealing(t)
	beta := v.logOn("beta")
	v.postTo("/v1/rfqs", "alpha", `{"account":"A1","id":"web","legs":[{"symbol":"REQ","side":"sell","qty":"2"}],"to":["BETA","GAMMA","DELTA"]}`)
	v.postTo("/v1/rfqs/1/quotes", "gamma", `{"account":"G1","price":"98"}`)
	beta.ask("35=S|131=deal:1|117=q|132=99", "35=R|131=deal:1|54=2", "297=0|234=quote=deal:1:1")
	delta := v.logOn("delta") // for the first time, so nothing has been held
	delta.expect("35=R|131=deal:1")
	v.postTo("/v1/rfqs/1/accept", "alpha", `{"quote":1}`)
	beta.ask(hit("q"), "35=AJ|694=1", "35=AE|54=1|31=99|448=ALPHA", "58=traded")
	delta.expect("58=ended")

	beta.ask(request("r", "55=PER|54=1|38=1", "ALPHA"), "117=deal:2")
	v.postTo("/v1/rfqs/2/quotes", "alpha", `{"account":"A1","price":"7.5"}`)
	beta.ask(hit("deal:2:1"), "35=S|133=7.5|448=ALPHA", "297=10")
	v.postTo("/v1/rfqs/2/affirm", "alpha", `{"quote":1}`)
	beta.expect("35=AE|31=7.5|376=SEF2", "58=traded")
}

func TestTheDeskTakesEitherPart(t *testing.T) {
	v := startDealing(t)
	desk := v.logOn("desk")
	desk.ask(request("r", "55=PER|54=1|38=1", "BETA"), "35=j|380=5")
	desk.ask(request("r", "55=PER|54=1|38=1|1=A1", "BETA"), "58=opened")
	desk.ask("35=S|131=deal:1|117=q|1=B1|133=2", "35=S|131=r", "35=AI|117=q")
	desk.ask(hit("deal:1:1"), "297=10", "35=AJ|117=q")
	desk.refused(hit("deal:1:1"), "297=5", "awaits its affirmation")
	desk.ask(hit("deal:1:1")+"|1=B1", "35=AE|1=A1", "35=AE|1=B1", "58=traded", "58=traded")
}

func TestARequestGoesOnAfterAKill(t *testing.T) {
	for name, revive := range map[string]func(*venue) *venue{"replayed": (*venue).killed, "from a snapshot": (*venue).restored} {
		t.Run(name, func(t *testing.T) {
			v := startDealing(t)
			alpha, beta := v.logOn("alpha"), v.logOn("beta")
			sent := []reply{alpha.ask(request("r", "55=PER|54=1|38=1", "BETA"), "58=opened")}
			beta.ask("35=S|131=deal:1|117=q|133=2", "35=R", "297=0")
			sent = append(sent, alpha.expect("35=S"), alpha.ask(hit("deal:1:1"), "297=10"))
			beta.expect("35=AJ")

			v = revive(v)
			beta.resume(v)
			beta.ask(hit("q"), "35=AE|11=q", "117=q|58=traded")
			alpha.resume(v)
			sent = append(sent, alpha.expect("35=AE|43="), alpha.expect("131=r|58=traded"))

			alpha.resume(revive(v))
			alpha.send("35=2|7=2|16=0")
			for _, first := range sent {
				if again := alpha.expectSoon("43=Y|123="); again.content() != first.content() {
					t.Errorf("sent\n%s and resent\n%s", first, again)
				}
			}
		})
	}
}

func TestAnIndicationIsShownWithoutANameAndStartsARequest(t *testing.T) {
	v := startDealing(t)
	beta, gamma, copier := v.logOn("beta"), v.logOn("gamma"), v.logOn("copy")
	beta.refused("35=6|23=i|28=N|55=REQ|54=2|27=9", "35=j|372=6|379=i", "required")
	beta.ask("35=6|23=i|28=N|55=PER|54=2|27=9|44=1.5", "35=AI|131=i|117=deal:1", "35=6")
	alpha := v.logOn("alpha")
	for _, c := range []*client{gamma, alpha} {
		c.says("35=6|23=deal:1|28=N|55=PER|54=2|27=9|44=1.5|" + stamped)
	}
	alpha.ask("35=R|131=r|146=1|55=PER|54=1|38=9|"+stipulate("ioi=deal:1"), "234=asked=1|453=")
	beta.expect("35=R|234=ioi=deal:1")
	gamma.refused("35=6|23=x|28=C|26=deal:1", "35=j", "no such deal")
	beta.ask("35=6|23=x|28=C|26=i", "35=6|28=C", "297=4")
	gamma.expect("35=6|28=C|26=deal:1")
	copier.quiet()
}

func TestATermOfARequestIsNeverPassedOver(t *testing.T) {
	v := startDealing(t)
	alpha, beta := v.logOn("alpha"), v.logOn("beta")
	for terms, want := range map[string][2]string{
		"55=NOPE|38=1":                           {"35=AG|658=1|55=NOPE", "no such contract"},
		"55=PER|38=0.5":                          {"35=AG", "lot"},
		"55=PER":                                 {"35=3|371=38", "missing"},
		"55=PER|38=1|54=B":                       {"35=3|371=54", "one of 1, 2"},
		"55=PER|38=1|44=3":                       {"35=AG", "tag 44 is not supported"},
		"55=PER|38=1|" + stipulate("anonymus=Y"): {"35=3|371=234", "anonymus"},
		"55=PER|38=1|" + stipulate("anonymous=yes"):                                           {"35=3", "one of Y, N"},
		"55=PER|38=1|" + stipulate("anonymous=Y", "form=core"):                                {"35=AG", "form=firm"},
		"55=PER|38=1|" + stipulate("end=tomorrow"):                                            {"35=3", "a date"},
		"55=PER|38=1|233=TEXT|234=anonymous=Y":                                                {"35=3|371=234", "entry"},
		"55=PER|38=1|232=1|233=MAT|234=203001":                                                {"35=3|371=233", "TEXT"},
		"55=X|555=2|600=PER|624=1|687=1|600=NOPE|624=1|687=1":                                 {"35=AG|55=NOPE", "no such contract"},
		"55=X|555=2|600=PER|624=1|687=1|600=PER|624=1|687=1|587=0|683=1|688=TEXT|689=price=1": {"35=3|371=683", "entry"},
		strings.Replace(switchLegs, "4.5", "4.25", 1):                                         {"35=AG|55=PER", "0.5"},
		strings.Replace(switchLegs, "54=B", "54=2", 1):                                        {"35=AG", "first leg's"},
		switchLegs + "|38=2":                                                                  {"35=AG", "must be 1"},
	} {
		alpha.refused(request("r", terms, "BETA"), want[0], want[1])
	}
	good := "55=PER|54=1|38=2"
	alpha.refused(request("r", good, "NOBODY"), "35=AG", `no firm "NOBODY"`)
	alpha.refused(request("deal:9", good, "BETA"), "35=AG", "may not begin")
	alpha.refused(flagged(request("r", good, "BETA"), "97=Y"), "35=j", "twice")
	alpha.refused("35=R|131=r|146=2|55=PER|38=1|55=REQ|38=1", "35=3|371=146", "must be 1")
	alpha.ask(request("r", good, "BETA"), "117=deal:1")
	beta.expect("35=R")
	for terms, cause := range map[string]string{
		"133=2|135=1": "whole", "133=2|55=REQ": "own, PER", "133=2.25": "tick", "132=2": "that side", "133=2|537=0": "indicative",
		"133=2|62=22000101-00:00:05": "tag 62", "133=1234567890123456789": "",
	} {
		beta.refused("35=S|131=deal:1|117=q|"+terms, "35=AI|297=5|117=q", cause)
	}
	beta.ask("35=S|131=deal:1|117=q|133=2", "297=0")
	alpha.expect("35=S")
	alpha.refused(hit("deal:1:1")+"|38=1", "297=5", "whole")
	alpha.refused(hit("deal:1:1")+"|44=1.5", "297=5", "must be 2")
	alpha.refused(hit("deal:1:1")+"|132=2", "297=5", "other side")
	alpha.refused(hit("deal:1:1")+"|54=2", "297=5", "your own")
	alpha.refused(hit("deal:1"), "297=5", "must name a quote")
	alpha.refused("35=AJ|693=c|117=deal:1:1|694=2|44=1", "297=5", "every respondent")
	beta.quiet()
}

func TestTheEndOfASessionOrOfTheVenueIsHeardAtTheNextLogon(t *testing.T) {
	v := start(t, setup{file: dealingFile, cancelOnRestart: true})
	alpha, gamma := v.logOn("alpha"), v.logOn("gamma")
	alpha.ask(request("r", "55=PER|54=1|38=1", "GAMMA"), "58=opened")
	gamma.ask("35=S|131=deal:1|117=q|133=2", "35=R", "297=0")
	gamma.logOut()
	alpha.expect("35=S", "35=Z|117=deal:1:1")
	v = v.restarted()
	alpha.loggedOut("the venue is stopping")
	alpha.resume(v)
	alpha.expect("131=r|58=expired|43=")
	gamma.resume(v)
	gamma.expect("117=q|58=withdrawn", "58=ended")
}
