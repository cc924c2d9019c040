package feeder

import (
	"fmt"

	"github.com/outcry/outcry/internal/appliance"
	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/flow"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/internal/ticket"
	"github.com/outcry/outcry/internal/unit"
	"github.com/outcry/outcry/tuning"
)

var theFlow = msg.Party{Channel: msg.ChannelFlow}

const batchBytes = 32 << 10

// A Feeder belongs to one goroutine.
type Feeder struct {
	Rows uint64
	// Backwards is the line of the first row whose time is before that of an earlier row, or 0.
	Backwards int
	// NoAccount is the line of the first row that lacks an account although a venue file makes it need one, or 0.
	NoAccount int
	// Untimed is the line of a first row that has no time although the venue file's hours or listings need one, or 0.
	Untimed int

	venue     *appliance.Appliance
	commands  msg.Commands
	latest    sequencer.Ticket
	contracts map[string]*directory.Contract
	accounts  map[string]msg.AccountID
	// alike is any contract if all have the same tick and lot, which spares looking
	// up the order that a change names. Its number is zero.
	alike *directory.Contract
	open  *openVenue // nil with a venue file

	file    *config.File // nil without one
	loaded  bool
	date    msg.Date
	turnsAt msg.Time // when the file is next to be loaded; 0 until a row has a time
}

// ForFile feeds a venue that was opened with file. Names that it lacks are refused.
// The file is loaded with the first row, whose time says what is listed and open.
// With no file, the venue is taken as it stands and its day never ends.
func ForFile(venue *appliance.Appliance, file *config.File) *Feeder {
	f := newFeeder(venue)
	f.file = file
	f.learnNames()
	return f
}

// ForOpenVenue feeds an empty venue, where symbols and accounts come into being on first use.
func ForOpenVenue(venue *appliance.Appliance, tick, lot unit.Step) (*Feeder, error) {
	f := newFeeder(venue)
	f.alike = &directory.Contract{TickStep: tick, LotStep: lot}
	var err error
	f.open, err = newOpenVenue(tick, lot)
	return f, err
}

func newFeeder(venue *appliance.Appliance) *Feeder {
	return &Feeder{venue: venue, contracts: map[string]*directory.Contract{}, accounts: map[string]msg.AccountID{}}
}

// Feed takes one row. Its line is its request number, so a refusal can be traced to it.
// A row that cannot become a command gives a *flow.Error that lacks the file's name.
func (f *Feeder) Feed(row *flow.Row) error {
	if err := f.setClock(row); err != nil {
		return err
	}
	if f.open != nil {
		if err := f.makeRoom(row); err != nil {
			return err
		}
	} else if row.Account == "" && row.Action != flow.Tick && f.NoAccount == 0 {
		f.NoAccount = row.Line
	}
	f.Rows++
	t := ticket.Ticket{Row: row, From: theFlow, Request: msg.RequestID(row.Line), Account: f.accounts[row.Account], Contract: f.alike}
	if row.Enters() {
		t.Contract, t.OtherAccount = f.contracts[row.Symbol], f.accounts[row.OtherAccount]
	} else if t.IsChange() && f.alike == nil {
		if err := f.submit(); err != nil {
			return err
		}
		if err := t.Locate(f.venue.Sequencer, f.venue.Directory); err != nil {
			return err
		}
	}
	if off := t.Append(&f.commands); off != nil {
		// With no venue file the steps are the user's account of the file, and it is wrong.
		if f.open != nil {
			return rowError(row, off.Column, fmt.Errorf("%w; give the file's steps with --tick and --lot", off))
		}
		t.Refuse(&f.commands, off.Reason)
	}
	if len(f.commands.Run) >= batchBytes {
		return f.submit()
	}
	return nil
}

func rowError(row *flow.Row, column string, err error) error {
	return &flow.Error{Line: row.Line, Column: column, Err: err}
}

func (f *Feeder) submit() (err error) {
	if f.commands.Count > 0 {
		f.latest, err = f.venue.Submit(&f.commands, tuning.Now())
		f.commands.Reset()
	}
	return err
}

// Flush returns once every row so far is durable and its events are out.
func (f *Feeder) Flush() error {
	if err := f.submit(); err != nil {
		return err
	}
	return f.venue.Await(f.latest)
}
