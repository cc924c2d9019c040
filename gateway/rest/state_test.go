package rest

import (
	"testing"

	"github.com/outcry/outcry/internal/snap/snaptest"
)

func TestEveryFieldIsSavedOrKnownNotToNeedIt(t *testing.T) {
	snaptest.Decided[Memory](t, snaptest.Fields{Saved: "answers counts"})
	snaptest.Decided[counts](t, snaptest.Fields{Saved: "trades refusals", Unsaved: "responses"})
	snaptest.Decided[answers](t, snaptest.Fields{Saved: "kept", Rebuilt: "byKey weight", Unsaved: "mu limit filling note"})
	snaptest.Decided[keyed](t, snaptest.Fields{Saved: "key answer"})
	snaptest.Decided[answer](t, snaptest.Fields{Saved: "content refusal credit cancelled outcome sides", Rebuilt: "known", Unsaved: "settled"})
	snaptest.Decided[outcome](t, snaptest.Fields{Saved: "order open filled fills contract clientID state cause"})
	snaptest.Decided[fill](t, snaptest.Fields{Saved: "trade price qty"})
	snaptest.Decided[quoteSide](t, snaptest.Fields{Saved: "outcome refusal"})
}
