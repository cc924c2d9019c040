package venue_test

import (
	"bytes"
	"encoding/binary"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/snap"
)

var update = flag.Bool("update", false, "rewrite the expected output in testdata")

// TestScripts runs each file of testdata on a new venue. A file is blocks with a
// blank line between them: commands, a line "----", then all that they print.
//
// Prices are ticks and sizes lots. Contract X exists from the start. The order "A/x"
// is account A's id x, and "a" is short for "a/a". An account comes into being when
// an order first names it, with unlimited credit and an owner and a firm of its own.
// Commands come from the venue itself unless they say by=USER, and have no number
// unless they say request=N. A contract is a product of its own unless it names one.
//
// The commands are the table verbs, and what events print is the table eventLines.
// Before each line the venue is saved and loaded into a twin, which must give the same events.
func TestScripts(t *testing.T) {
	paths, err := filepath.Glob("testdata/*.txt")
	if err != nil || len(paths) == 0 {
		t.Fatal("no scripts: ", err)
	}
	for _, path := range paths {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".txt"), func(t *testing.T) {
			want, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			got := runScript(t, string(want))
			if *update {
				if err := os.WriteFile(path, []byte(got), 0o644); err != nil {
					t.Fatal(err)
				}
			} else if diff := cmp.Diff(strings.Split(string(want), "\n"), strings.Split(got, "\n")); diff != "" {
				t.Errorf("%s (-want +got):\n%s", path, diff)
			}
		})
	}
}

// A script is a venue being driven by one file.
type script struct {
	*rig
	twin                                                *rig
	contracts, products, accounts, owners, firms, users names

	past *past
	read reading // by the verb read

	shown map[string]bool // the optional kinds of line that are on
	fills []string        // the orders of the trade being reported, the incoming one first
	lines []string
}

// runScript returns text with its expected output replaced by the actual.
func runScript(t *testing.T, text string) string {
	s := &script{rig: newRig(t, 1), twin: newRig(t, 2), past: newPast(), shown: map[string]bool{}}
	defer func() { s.close(); s.twin.close() }()
	s.run("limits")
	s.run("contract X")
	var blocks []string
	for block := range strings.SplitSeq(strings.TrimSpace(text), "\n\n") {
		commands, _, found := strings.Cut(block, "\n----")
		if !found {
			t.Fatalf("this block has no ---- line:\n%s", block)
		}
		s.lines = []string{commands, "----"}
		for line := range strings.SplitSeq(commands, "\n") {
			s.renewTwin(line)
			s.run(line)
		}
		blocks = append(blocks, strings.Join(s.lines, "\n")+"\n")
	}
	return strings.Join(blocks, "\n")
}

// renewTwin requires that the twin has kept up, and replaces it from a snapshot.
func (s *script) renewTwin(line string) {
	saved := s.save()
	if !bytes.Equal(s.twin.save(), saved) {
		s.t.Fatalf("before %q, the twin's state differs", line)
	}
	s.twin.close()
	s.twin = newRig(s.t, 2)
	if err := snap.Load(bytes.NewReader(saved), s.twin.State); err != nil || s.twin.Due() != s.Due() {
		s.t.Fatalf("before %q, the twin is due at %d, not %d: %v", line, s.twin.Due(), s.Due(), err)
	}
}

func (s *script) run(line string) {
	line, _, _ = strings.Cut(line, "#")
	words := strings.Fields(line)
	if len(words) == 0 {
		return
	}
	a := &args{t: s.t, line: line, words: words[1:]}
	if words[0] == "repeat" {
		s.repeat(a)
		return
	}
	verb := verbs[words[0]]
	if verb == nil {
		a.fail("unknown verb")
	}
	request := a.number("request", 0)
	verb(s, a)
	for c := range s.next.Run.All() {
		if m := c.Message(); m.Template().Numbered() {
			binary.LittleEndian.PutUint64(m[msg.HeaderBytes:], uint64(request))
		}
	}
	if len(a.words) > 0 {
		a.fail("%q means nothing here", a.words[0])
	}
	s.flush(a)
}

// repeat runs "repeat N command; command". Every round must print the same, which is shown once.
func (s *script) repeat(a *args) {
	rounds, start := a.integer(a.next()), len(s.lines)
	var first []string
	for round := range rounds {
		s.lines = s.lines[:start]
		for line := range strings.SplitSeq(strings.Join(a.words, " "), ";") {
			s.run(line)
		}
		if round == 0 {
			first = slices.Clone(s.lines[start:])
		} else if !slices.Equal(first, s.lines[start:]) {
			a.fail("round %d printed %q, not %q", round+1, s.lines[start:], first)
		}
	}
}

// flush sends the commands that a verb has written, and prints their events.
func (s *script) flush(a *args) {
	twins, events := s.twin.apply(s.next.Run), s.send()
	if !slices.EqualFunc(twins, events, func(x, y msg.Event) bool { return bytes.Equal(x, y) }) {
		a.fail("the twin's events differ")
	}
	s.past.now = s.next.Time
	for _, e := range events {
		m, before := e.Message(), len(s.lines)
		s.past.take(m)
		if line := eventLines[m.Template()]; line != nil {
			line(s, m)
		} else if m.Template().Administrative() {
			s.printIf("echoes", "echo %v", m.Template())
		} else {
			s.t.Fatalf("eventLines lacks %v", m.Template())
		}
		if len(s.lines) > before {
			s.lines[before] += s.address(e)
		}
	}
}

// address gives the request that an event answers and, after "show sessions", whom it goes to.
func (s *script) address(e msg.Event) (text string) {
	if request := e.Message().Answers(); request != nil && *request != 0 {
		text = fmt.Sprint(", answers ", *request)
	}
	if to := e.To(); s.shown["sessions"] && to != itself {
		text += fmt.Sprintf(" -> %s via %v", s.users.name(uint32(to.User)), to.Channel)
	}
	return text
}

func (s *script) printf(format string, values ...any) {
	s.lines = append(s.lines, fmt.Sprintf(format, values...))
}

// printIf prints a line of a kind that the verb show has turned on.
func (s *script) printIf(kind, format string, values ...any) {
	if s.shown[kind] {
		s.printf(format, values...)
	}
}

func (s *script) orderName(account msg.AccountID, id msg.ClientID) string {
	name := s.accounts.name(uint32(account))
	if name == id.String() || id.String() == "" {
		return name
	}
	return name + "/" + id.String()
}

// names numbers things from 1 in order of mention. The empty name is 0.
type names []string

func (n names) find(name string) uint32 { return uint32(slices.Index(n, name) + 1) }

// refer is find, but gives a name never mentioned a number that the venue does not know.
func (n names) refer(name string) uint32 {
	if name != "" && n.find(name) == 0 {
		return math.MaxUint32
	}
	return n.find(name)
}

func (n *names) number(name string) uint32 {
	if name != "" && n.find(name) == 0 {
		*n = append(*n, name)
	}
	return n.find(name)
}

func (n names) name(id uint32) string {
	if id == 0 || int(id) > len(n) {
		return "?"
	}
	return n[id-1]
}
