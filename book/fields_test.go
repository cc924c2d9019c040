package book

import (
	"testing"

	"github.com/outcry/outcry/internal/snap/snaptest"
)

func TestEveryFieldIsSavedOrKnownNotToNeedIt(t *testing.T) {
	snaptest.Decided[order](t, snaptest.Fields{Saved: "open filled traits", Rebuilt: "next prev level"})
	snaptest.Decided[iceberg](t, snaptest.Fields{Saved: "display reserve"})
	snaptest.Decided[stop](t, snaptest.Fields{Saved: "price kind tif queue", Rebuilt: "entry"})
	snaptest.Decided[contract](t, snaptest.Fields{Saved: "last traded", Rebuilt: "growthKeepsPlace"})
}
