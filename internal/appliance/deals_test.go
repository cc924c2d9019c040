package appliance_test

import (
	"testing"
	"time"

	"github.com/outcry/outcry/internal/msg"
)

func TestAgreementsAndTimeLimitsAreJournaledOnlyWhenTheyChange(t *testing.T) {
	s := newSite(t)
	edits := []string{`{name = "F"}`, `{name = "F", agreements = ["G"]}, {name = "G"}`, `venue = {`, `time_limits = {block = "5m"}` + "\n" + `venue = {swap_prefix = "ab1", `}
	s.restart(edits...)
	s.expect("Restart", "DefineVenue", "DefineFirm", "SetAgreements")
	if v := s.Directory.Venue(); v.Prefix.String() != "AB1" || v.BlockWindow != msg.Duration(5*time.Minute) || v.Currency.String() != "USD" {
		t.Errorf("the venue is %+v", v)
	}
	s.restart(edits...)
	s.expect("Restart")
	s.restart()
	s.expect("Restart", "DefineVenue", "SetAgreements")
	s.restart()
	s.expect("Restart")
}
