package swapdata

import (
	"os"
	"strings"

	"github.com/outcry/outcry/internal/blotter"
	"github.com/outcry/outcry/internal/csvrow"
	"github.com/outcry/outcry/internal/follower"
	"github.com/outcry/outcry/internal/msg"
)

// Header is the first line of any file of reports.
var Header = strings.TrimSuffix(newRow().Header(), "\n") + deliveryColumns + "\n"

func newRow() *csvrow.Row { return csvrow.New(publicColumns + ownColumns) }

// A Report is valid only during the call that it is given to.
type Report struct {
	Number msg.ReportID
	Date   msg.Date // of its event
	Trade  *blotter.Trade
	Row    []byte // for AppendLine
}

// AppendLine appends a report's Row as a whole line, with whichever times of its delivery are known.
func AppendLine(dst, row []byte, sentAt, acknowledgedAt msg.Time) []byte {
	dst = csvrow.AppendTime(append(append(dst, row...), ','), sentAt)
	return append(csvrow.AppendTime(append(dst, ','), acknowledgedAt), '\n')
}

// A Reporter numbers reports from 1 in the order of the journal. The numbers are the repository's
// keys and Delivered commands count in them, so which events make a report must never change.
type Reporter struct {
	*blotter.Blotter
	Count msg.ReportID

	each func(Report) error
	row  *csvrow.Row
	line []byte
}

// NewReporter keeps trades in a file that its caller closes.
func NewReporter(trades *os.File, each func(Report) error) *Reporter {
	r := &Reporter{Blotter: blotter.New(trades), each: each, row: newRow()}
	r.Changed = r.report
	return r
}

// A cause is a report's action type and event type.
type cause struct{ action, event string }

var causeOfRevision = map[msg.Revision]cause{
	msg.RevisionBust:         {"EROR", ""},
	msg.RevisionVoid:         {"EROR", ""},
	msg.RevisionBrokerCancel: {"EROR", ""},
	msg.RevisionReject:       {"EROR", ""},
	msg.RevisionAdjust:       {"CORR", ""},
	msg.RevisionCorrect:      {"CORR", ""},
	msg.RevisionAllocate:     {"TERM", "ALOC"},
}

// causeOf gives none for a spread, whose legs are the swaps, or for the resubmission of a trade already cancelled.
func causeOf(change blotter.Change, t *blotter.Trade) cause {
	switch {
	case t.Spread:
		return cause{}
	case change == blotter.Revised:
		return causeOfRevision[t.Revision]
	case change == blotter.BrokenDown:
		return cause{"MODI", "TRAD"}
	case t.Kind == msg.TradeKindAllocation:
		return cause{"NEWT", "ALOC"}
	}
	return cause{"NEWT", "TRAD"}
}

func (r *Reporter) report(s *follower.Step, change blotter.Change, at msg.Time, t *blotter.Trade) error {
	why := causeOf(change, t)
	if why == (cause{}) {
		return nil
	}
	r.Count++
	row := r.row
	row.ID("Dissemination Identifier", uint64(r.Count))
	row.ID("Original Dissemination Identifier", uint64(t.Report))
	row.Word("Action type", why.action)
	row.Word("Event type", why.event)
	row.Word("Event timestamp", inSeconds(at))
	row.Time("Receipt timestamp", at)
	switch change {
	case blotter.Made:
		t.Report = r.Count
	case blotter.Revised:
		row.Word("Revision", t.Revision.String())
	case blotter.BrokenDown:
		row.Word("Amendment indicator", indicator(false))
		row.Word("Package part", t.Part.Exact().String())
	}
	terms{row, s.Names, t, s.Names.Contracts.ByID(t.Contract)}.fill()
	r.line = row.AppendTo(r.line[:0])
	return r.each(Report{r.Count, r.Days.Of(at), t, r.line})
}
