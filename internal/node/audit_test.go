package node

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/snap"
	"github.com/outcry/outcry/internal/snap/snaptest"
)

// eventsOf spells events with a letter each: t is a tick, c a checkpoint, and any other a trade at that price.
func eventsOf(letters string) msg.EventRun {
	events := msg.Events{Space: make([]byte, 4096)}
	for _, letter := range letters {
		var repeated msg.Commands
		switch letter {
		case 't':
			repeated.Tick(msg.Party{})
		case 'c':
			repeated.Checkpoint(msg.Party{}).After = 7
		default:
			events.Traded(msg.Party{}).Price = msg.Price(letter)
			continue
		}
		events.Append(msg.Party{}, repeated.Run.First().Message())
	}
	return events.Space[:events.Used]
}

func marksOf(w *witness, batches ...string) (noted []mark) {
	w.noted = func(m mark) { noted = append(noted, m) }
	for _, letters := range batches {
		w.Take(eventsOf(letters))
	}
	return noted
}

func reloadedWitness(t *testing.T, w *witness) *witness {
	t.Helper()
	var saved bytes.Buffer
	next := newWitness()
	if err := snap.Save(&saved, w.State); err != nil {
		t.Fatal(err)
	}
	if err := snap.Load(&saved, next.State); err != nil {
		t.Fatal(err)
	}
	return next
}

func TestAWitnessMarksTheSameHoweverEventsAreBatchedOrSaved(t *testing.T) {
	snaptest.Decided[witness](t, snaptest.Fields{Saved: "at sum version", Unsaved: "noted checkpointed"})
	const letters = "xytxcyttx"
	want := marksOf(newWitness(), letters)
	var places []place
	for _, m := range want {
		places = append(places, m.place)
	}
	if !slices.Equal(places, []place{{Tick: 1}, {Tick: 2}, {Checkpoint: 7, Tick: 1}, {Checkpoint: 7, Tick: 2}}) {
		t.Fatalf("marked at %+v", places)
	}
	for cut := range len(letters) {
		w := newWitness()
		before := marksOf(w, letters[:cut/2], letters[cut/2:cut])
		if got := slices.Concat(before, marksOf(reloadedWitness(t, w), letters[cut:])); !slices.Equal(got, want) {
			t.Errorf("saved after %d events: got %v, want %v", cut, got, want)
		}
	}
}

func TestADifferentEventChangesEveryMarkThroughTheNextCheckpoint(t *testing.T) {
	a, b := marksOf(newWitness(), "txttct"), marksOf(newWitness(), "tyttct")
	for i, same := range []bool{true, false, false, false, true} {
		if (a[i] == b[i]) != same {
			t.Errorf("mark %d is %v and %v", i, a[i], b[i])
		}
	}
}

func TestAWitnessFromAnotherSchemaIsSilentUntilACheckpoint(t *testing.T) {
	old := newWitness()
	old.version--
	w, checkpoints := reloadedWitness(t, old), 0
	w.checkpointed = func(msg.Checkpoint) { checkpoints++ }
	if got, want := marksOf(w, "xtcyt"), marksOf(newWitness(), "cyt")[1:]; !slices.Equal(got, want) || checkpoints != 1 {
		t.Errorf("got %v and %d checkpoints, want %v and 1", got, checkpoints, want)
	}
}

func (a *auditor) complaint() string {
	select {
	case err := <-a.differs:
		return err.Error()
	default:
		return ""
	}
}

func TestAnAuditorComparesMarksOnceWhicheverComesFirst(t *testing.T) {
	for want, at := range map[string]place{"events since command 7": {Checkpoint: 7, Tick: 2}, "state hash at journal entry 9": {Entry: 9}} {
		for _, notes := range [][2]func(*auditor, mark){{(*auditor).own, (*auditor).told}, {(*auditor).told, (*auditor).own}} {
			a := newAuditor()
			for range 2 {
				notes[0](a, mark{at, 1})
				notes[1](a, mark{at, 1})
				notes[1](a, mark{place{Tick: 99}, 2})
			}
			if _, agreed := a.recent(); agreed != 1 || a.complaint() != "" {
				t.Errorf("%+v: %d marks agreed, or some differed", at, agreed)
			}
			a = newAuditor()
			notes[0](a, mark{at, 1})
			notes[1](a, mark{at, 2})
			notes[1](a, mark{at, 3}) // must not wait for the first complaint to be heard
			if got := a.complaint(); !strings.Contains(got, want) {
				t.Errorf("got %q, want %q in it", got, want)
			}
		}
	}
}

func TestTicksAreForgottenWithoutPushingOutStateHashes(t *testing.T) {
	a, state := newAuditor(), mark{place{Entry: 5}, 1}
	a.own(state)
	for tick := range uint64(10 * keptMarks) {
		a.own(mark{place{Tick: tick + 1}, 1})
	}
	told, _ := a.recent()
	if len(a.ours.ticks) != keptMarks || !slices.Contains(told, state) || !slices.Contains(told, mark{place{Tick: 10 * keptMarks}, 1}) {
		t.Errorf("it keeps %d ticks, and tells %v", len(a.ours.ticks), told)
	}
	if a.told(mark{state.place, 2}); a.complaint() == "" {
		t.Error("a different state hash went unnoticed")
	}
}
