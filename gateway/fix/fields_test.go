package fix

import (
	"testing"

	"github.com/outcry/outcry/internal/snap/snaptest"
)

func TestEveryFieldIsSavedOrKnownNotToNeedIt(t *testing.T) {
	snaptest.Decided[Ledger](t, snaptest.Fields{Saved: "state", Rebuilt: "names", Unsaved: "dir failed broken mu copiers call spreadFills closing watches scratch"})
	snaptest.Decided[state](t, snaptest.Fields{Saved: "sessions orders costs conditions deals lastExec date"})
	snaptest.Decided[session](t, snaptest.Fields{
		Saved:   "nextIn nextOut greeting online waiting spans ended forgot archive byClOrdID",
		Unsaved: "ready",
	})
	snaptest.Decided[span](t, snaptest.Fields{Saved: "seq end first"})
	snaptest.Decided[order](t, snaptest.Fields{
		Saved: "id user account contract first current cross expires price stop qty filled display cost side kind tif flags hasTerms hasPrice cancelled expired",
	})
	snaptest.Decided[condition](t, snaptest.Fields{Saved: "trading prices"})
	snaptest.Decided[deal](t, snaptest.Fields{Saved: "legs parties quotes traded tradedOn"})
	snaptest.Decided[dealParty](t, snaptest.Fields{Saved: "DealOpened by"})
	snaptest.Decided[dealQuote](t, snaptest.Fields{Saved: "id value firm by clientID side accepted"})
	snaptest.Decided[cost](t, snaptest.Fields{Saved: "hi lo"})
	snaptest.Decided[archive](t, snaptest.Fields{Saved: "pages tail starts next bytes", Rebuilt: "dir user"})
	snaptest.Decided[page](t, snaptest.Fields{Saved: "first offset length through date sum", Rebuilt: "file"})
}
