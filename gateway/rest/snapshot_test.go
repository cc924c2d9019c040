package rest

import (
	"testing"

	"github.com/outcry/outcry/internal/snap/snaptest"
)

func TestEveryFieldIsSavedOrKnownNotToNeedIt(t *testing.T) {
	snaptest.Decided[Memory](t, snaptest.Fields{Saved: "answers counts notices", Unsaved: "alertLog prints alarms dealNews"})
	snaptest.Decided[counts](t, snaptest.Fields{Saved: "trades refusals notices alerts", Unsaved: "responses"})
	snaptest.Decided[answers](t, snaptest.Fields{Saved: "kept", Rebuilt: "byKey weight", Unsaved: "mu limit filling note"})
	snaptest.Decided[keyed](t, snaptest.Fields{Saved: "key answer"})
	snaptest.Decided[answer](t, snaptest.Fields{Saved: "content refusal echo cancelled outcome shown sides deal", Rebuilt: "known", Unsaved: "settled"})
	snaptest.Decided[dealt](t, snaptest.Fields{Saved: "done opened affirmBy booked"})
	snaptest.Decided[outcome](t, snaptest.Fields{Saved: "order open filled fills contract clientID state cause"})
	snaptest.Decided[fill](t, snaptest.Fields{Saved: "trade price qty legs"})
	snaptest.Decided[leg](t, snaptest.Fields{Saved: "trade price qty contract side"})
	snaptest.Decided[notices](t, snaptest.Fields{Saved: "latest truncated", Unsaved: "mu"})
	snaptest.Decided[quoteSide](t, snaptest.Fields{Saved: "outcome refusal"})
}
