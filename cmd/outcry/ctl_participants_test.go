package main_test

import (
	"strings"
	"testing"

	"github.com/outcry/outcry/gateway/client"
)

func TestCtlAddsChangesAndRevokesParticipants(t *testing.T) {
	t.Parallel()
	s := serve(t, venueFile(t, `listen.binary = "127.0.0.1:0"`), t.TempDir())
	sh := shellOf(t, s)
	sh.prints("ops", "add firm GAMMA group=G,1", "firm GAMMA is added; orders cancelled: 0")
	sh.prints("ops", "show firm GAMMA", "name             GAMMA", "eligible         true", "group            G,1", "suspended        false", "venue_agreement  true")
	sh.prints("ops", "add account G1 firm=GAMMA cti=1", "account G1 is added; orders cancelled: 0")
	sh.prints("ops", "credit G1 100", "G1 has credit limit 100; orders cancelled: 0")

	added := strings.Fields(sh.run("ops", "add user gail role=trader firm=GAMMA accounts=G1 binary_login=gail").stdout)
	if len(added) < 4 || added[0] != "secret" || added[2] != "binary_password" {
		t.Fatalf("add user printed %q", added)
	}
	session, err := client.Dial(t.Context(), client.Config{Addresses: []string{s.addr["binary"]}, Login: "gail", Password: added[3]})
	check(t, err)
	session.Close()
	sh.prints("", "--secret "+added[1]+" buy XBT 1@5 --id g", "g XBT open: filled 0, open 1")
	renewed := strings.Fields(sh.run("ops", "new-secret gail").stdout)
	sh.run("", "--secret "+added[1]+" status").wantFailure(t, "unauthorized")
	sh.prints("", "--secret "+renewed[1]+" accounts", "G1")

	sh.prints("ops", "suspend firm GAMMA", "firm GAMMA is suspended; orders cancelled: 1")
	sh.prints("ops", "change firm GAMMA eligible=false --unset group", "firm GAMMA is changed; orders cancelled: 0")
	wantText(t, strings.Join(strings.Fields(sh.run("ops", "list firms").stdout), " "), "NAME GROUP ELIGIBLE VENUE_AGREEMENT STATUS", "GAMMA false true suspended")
	sh.prints("ops", "reinstate firm GAMMA", "firm GAMMA is reinstated; orders cancelled: 0")
	sh.prints("ops", "revoke user gail", "user gail is revoked; orders cancelled: 0")
	sh.run("", "--secret "+renewed[1]+" status").wantFailure(t, "unauthorized")

	for line, cause := range map[string]string{
		"change user alpha secret=x":              "could see a secret",
		"change firm GAMMA group=":                "has no value",
		"change firm GAMMA group=a group=b":       "given twice",
		"change firm GAMMA group=a --unset group": "both given and unset",
		"change firm GAMMA colour=red":            "is not one of group",
		"add firm DELTA name=OMEGA":               "leave out name=",
		"revoke user ops":                         "last_operator",
		"allow G1":                                "or --all",
		"allow G1 XBT":                            "is not PRODUCT=SIZE",
	} {
		sh.run("ops", line).wantFailure(t, cause)
	}
}

func TestCtlSetsAndShowsAnAccountsStanding(t *testing.T) {
	t.Parallel()
	sh := shellOf(t, serve(t, venueFile(t), t.TempDir()))
	sh.prints("ops", "change account A1 clearing_firm=BETA prime_broker=BETA", "account A1 is changed; orders cancelled: 0")
	sh.prints("ops", "guarantee revoke A1", "the guarantee of A1 is revoked; orders cancelled: 0")
	sh.prints("ops", "allow A1 XBT=5", "A1 may trade XBT; orders cancelled: 0")
	sh.prints("ops", "restrict A1 --why unpaid", "A1 may only close positions; orders cancelled: 0")
	sh.prints("alpha", "standing", "account            A1", "closing only       true", "guarantee revoked  true", "allowed            XBT: 5")
	sh.prints("ops", "guarantee restore A1", "the guarantee of A1 is restored; orders cancelled: 0")
	sh.prints("ops", "allow A1 --none", "A1 may trade no product; orders cancelled: 0")
	sh.prints("ops", "allow A1 --all", "A1 may trade every product; orders cancelled: 0")
	sh.prints("ops", "restrict A1 --lift --why paid", "A1 may open positions again; orders cancelled: 0")
	sh.prints("alpha", "standing", "account            A1", "closing only       false", "guarantee revoked  false", "allowed            every product")
}
