package gate

import (
	"net/netip"
	"slices"
	"testing"

	"github.com/outcry/outcry/internal/msg"
)

func TestASessionIsPresentUntilItLeavesAndACallerUntilItFallsSilent(t *testing.T) {
	var r Roll
	here, start := netip.MustParseAddr("127.0.0.1"), msg.Now()
	leave := r.Enter(msg.Party{User: 2, Channel: msg.ChannelFIX}, here)
	r.Called(1, here, start)
	r.Called(1, here, start+callerStays-1)
	caller := Presence{msg.Party{User: 1, Channel: msg.ChannelHTTP}, here, start}
	if got := r.Present(start + callerStays); len(got) != 2 || got[0] != caller || got[1].Channel != msg.ChannelFIX {
		t.Errorf("present: %v", got)
	}
	leave()
	if got := r.Present(start + 2*callerStays); got != nil {
		t.Errorf("present after all have left: %v", got)
	}
	caller.Since = start + 3*callerStays
	r.Called(1, here, caller.Since)
	if got := r.Present(caller.Since); !slices.Equal(got, []Presence{caller}) {
		t.Errorf("present after a return: %v", got)
	}
}
