package stream

import (
	"testing"

	"github.com/outcry/outcry/internal/snap/snaptest"
)

func TestEveryFieldIsSavedOrKnownNotToNeedIt(t *testing.T) {
	snaptest.Decided[Router](t, snaptest.Fields{Saved: "days", Rebuilt: "names today", Unsaved: "dir failed broken watchers recent writing"})
	snaptest.Decided[Day](t, snaptest.Fields{Saved: "Date file streams ended", Rebuilt: "Name", Unsaved: "mu"})
	snaptest.Decided[spool](t, snaptest.Fields{Saved: "size", Rebuilt: "file found", Unsaved: "previous"})
	snaptest.Decided[Stream](t, snaptest.Fields{Saved: "pages tail next", Rebuilt: "file tailAt ended bytes", Unsaved: "mu cursors writing"})
	snaptest.Decided[page](t, snaptest.Fields{Saved: "end offset sum", Rebuilt: "start"})
}
