package sequencer

import (
	"errors"
	"slices"
	"testing"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/journal"
)

func entryOf(first Seq, count int) journal.Entry {
	return journal.Entry{Index: 9, Kind: commandsEntry, Data: slices.Concat(new(entryHeader).put(first), probes(0, count).Run)}
}

func TestReaderNumbersCommandsAndStopsAtAnError(t *testing.T) {
	var got []Seq
	r := Reader{Each: func(seq Seq, _ msg.Command) error {
		if got = append(got, seq); seq == 4 {
			return errDisk
		}
		return nil
	}}
	must(t, r.Entry(entryOf(1, 2)))
	if err := r.Entry(entryOf(3, 3)); !errors.Is(err, errDisk) || r.Last != 3 || !slices.Equal(got, []Seq{1, 2, 3, 4}) {
		t.Errorf("read %v, took up to %d, and returned %v", got, r.Last, err)
	}
}

func TestReaderSkipsAClustersOwnEntries(t *testing.T) {
	r := Reader{Each: func(Seq, msg.Command) error { return nil }}
	for _, e := range []journal.Entry{{Kind: 2}, entryOf(1, 2), {Kind: 3, Data: []byte("a new member")}, entryOf(3, 1)} {
		must(t, r.Entry(e))
	}
	if r.Last != 3 {
		t.Errorf("took up to command %d, want 3", r.Last)
	}
}

func TestReaderTakesNothingFromABadEntry(t *testing.T) {
	foreign, cut := entryOf(5, 1), entryOf(5, 2)
	foreign.Kind, cut.Data = 200, cut.Data[:len(cut.Data)-8]
	for want, e := range map[string]journal.Entry{
		"journal entry 9 starts at command 6, but 5 is next":                                                entryOf(6, 1),
		"journal entry 9 starts at command 4, but 5 is next":                                                entryOf(4, 2),
		"journal entry 9 is of kind 200, which is not Outcry's or was written by a newer version of Outcry": foreign,
		"journal entry 9, command 6: a frame does not fit the 64 bytes left":                                cut,
	} {
		r := Reader{Last: 4, Each: func(Seq, msg.Command) error { return nil }}
		if err := r.Entry(e); err == nil || err.Error() != want || r.Last != 4 {
			t.Errorf("got %v after command %d, want %s", err, r.Last, want)
		}
	}
}

func FuzzReaderYieldsOnlyValidCommandsInOrder(f *testing.F) {
	f.Add(uint8(commandsEntry), entryOf(1, 3).Data)
	f.Add(uint8(0), []byte{})
	f.Fuzz(func(t *testing.T, kind uint8, data []byte) {
		var last Seq
		r := Reader{Each: func(seq Seq, c msg.Command) error {
			if last++; seq != last || c.Message().Validate() != nil {
				t.Errorf("command %d came as %d: %x", last, seq, []byte(c))
			}
			return nil
		}}
		if err := r.Entry(journal.Entry{Kind: journal.Kind(kind), Data: slices.Clip(data)}); r.Last != last || err != nil && last != 0 {
			t.Errorf("%d commands were yielded and %d counted: %v", last, r.Last, err)
		}
	})
}
