package history

import (
	"fmt"
	"slices"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/journal"
)

// A Survey works out which commands a journal still has. Give its Entry to [journal.Examine].
type Survey struct {
	// Readable is the last command before any damage.
	Readable sequencer.Seq

	stranded []span
	highest  journal.Index
}

type span struct{ first, last sequencer.Seq }

func (s span) say(one, many string) string {
	if s.first == s.last {
		return fmt.Sprintf("Command %d %s.", s.first, one)
	}
	return fmt.Sprintf("Commands %d to %d %s.", s.first, s.last, many)
}

// Counter returns a reader that only checks and counts commands.
func Counter() *sequencer.Reader {
	return &sequencer.Reader{Each: func(sequencer.Seq, msg.Command) error { return nil }}
}

// Entry takes the next intact entry.
func (s *Survey) Entry(e journal.Entry, stranded bool) error {
	s.highest = e.Index
	reader := Counter()
	reader.Last = s.Readable
	first, hasCommands := sequencer.FirstSeq(e)
	if stranded && hasCommands {
		reader.Last = first - 1
	}
	if err := reader.Entry(e); err != nil || !hasCommands {
		return err
	}
	switch n := len(s.stranded); {
	case !stranded:
		s.Readable = reader.Last
	case n > 0 && s.stranded[n-1].last+1 == first:
		s.stranded[n-1].last = reader.Last
	default:
		s.stranded = append(s.stranded, span{first, reader.Last})
	}
	return nil
}

// Account says, a sentence for each run of commands, what has become of them.
func (s *Survey) Account(f journal.Findings) []string {
	var lines []string
	if s.Readable > 0 {
		lines = append(lines, span{1, s.Readable}.say("is intact", "are intact"))
	}
	last := s.Readable
	for _, run := range s.stranded {
		if run.first > last+1 {
			lines = append(lines, span{last + 1, run.first - 1}.say("cannot be read", "cannot be read"))
		}
		lines = append(lines, run.say("is intact, but lies beyond the damage", "are intact, but lie beyond the damage"))
		last = run.last
	}
	if needed := slices.Max(append([]journal.Index{f.Acknowledged}, f.Snapshots.Ahead...)); needed > s.highest {
		lines = append(lines, fmt.Sprintf("Commands from %d on are missing: the journal once reached entry %d, and has nothing intact after entry %d.", last+1, needed, s.highest))
	}
	return lines
}
