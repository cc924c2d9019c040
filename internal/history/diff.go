package history

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/journal"
)

// A Difference is where two journals part.
type Difference struct {
	Shared sequencer.Seq // how many commands they have in common
	// A and B are each side's next command, or nil where that side ends.
	A, B msg.Command
}

// Diff compares the commands of two data directories, however they are grouped into entries and
// files. It holds one entry of each at a time, and tells progress how far they agree.
func Diff(dirA, dirB string, progress func(sequencer.Seq)) (Difference, error) {
	nextA, stopA := iter.Pull2(commands(dirA))
	defer stopA()
	nextB, stopB := iter.Pull2(commands(dirB))
	defer stopB()
	for shared := sequencer.Seq(0); ; shared++ {
		a, errA, _ := nextA()
		b, errB, _ := nextB()
		if err := cmp.Or(errA, errB); err != nil {
			return Difference{}, err
		}
		if a == nil || !bytes.Equal(a, b) {
			return Difference{shared, slices.Clone(a), slices.Clone(b)}, nil
		}
		if shared%1024 == 0 {
			progress(shared)
		}
	}
}

var errEnough = errors.New("enough")

func commands(dir string) iter.Seq2[msg.Command, error] {
	return func(yield func(msg.Command, error) bool) {
		reader := sequencer.Reader{Each: func(_ sequencer.Seq, c msg.Command) error {
			if !yield(c, nil) {
				return errEnough
			}
			return nil
		}}
		_, err := journal.Read(dir, func(e journal.Entry) error {
			if err := reader.Entry(e); err != nil {
				return fmt.Errorf("%s: %w", dir, err)
			}
			return nil
		})
		if err != nil && !errors.Is(err, errEnough) {
			yield(nil, err)
		}
	}
}
