package appliance

import (
	"testing"

	"github.com/outcry/outcry/internal/snap/snaptest"
)

func TestEveryFieldIsSavedOrKnownNotToNeedIt(t *testing.T) {
	snaptest.Decided[Image](t, snaptest.Fields{
		Saved:   "Derived venue commands entrySum memory",
		Rebuilt: "Index Restored",
		Unsaved: "Replayed data flush entries alarm",
	})
	snaptest.Decided[memory](t, snaptest.Fields{Saved: "latest fromFile date checkpoint handedOver dayChanged", Unsaved: "mu refusal"})
}
