package appliance

import (
	"errors"
	"math"
	"math/rand/v2"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/internal/venue"
	"github.com/outcry/outcry/journal"
)

// Replayed is where a replay ended.
type Replayed struct {
	Last    sequencer.Seq
	Hash    venue.Hash
	Journal journal.Summary // zero if the replay stopped at until
}

// ToTheEnd is the until that replays a whole journal.
const ToTheEnd sequencer.Seq = math.MaxUint64

var errUntil = errors.New("reached the last command asked for")

// Replay runs a journal through a new venue, as far as command until, and
// changes nothing on disk. applied, if set, is told of progress.
func Replay(data string, until sequencer.Seq, sink sequencer.Sink, applied func(sequencer.Seq)) (r Replayed, err error) {
	v, err := venue.New(rand.Uint64())
	if err != nil {
		return r, err
	}
	defer func() { err = errors.Join(err, v.Close()) }()
	flush := sequencer.Attach(v, sink)
	defer flush()
	reader := sequencer.Reader{Each: func(seq sequencer.Seq, c msg.Command) error {
		if seq > until {
			return errUntil
		}
		return v.Apply(c)
	}}
	r.Journal, err = journal.Read(data, func(e journal.Entry) error {
		err := reader.Entry(e)
		if applied != nil {
			applied(reader.Last)
		}
		if err == nil && reader.Last == until {
			return errUntil // before any damage that lies beyond
		}
		return err
	})
	if err != nil && !errors.Is(err, errUntil) {
		return r, err
	}
	r.Last, r.Hash = reader.Last, v.Hash()
	return r, nil
}
