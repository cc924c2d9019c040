package cluster

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/outcry/outcry/journal/internal/simdisk"
)

const fixtureDir = "testdata/v1"

var fixtureState = state{
	ID: 1<<51 | 0x102, Cluster: 3 << 50, Origin: origin{Last: 40, Digest: 0x12345678}, Term: 7, Vote: 1<<51 | 0x201,
	Applied: 1234, Voters: []raftID{1<<51 | 0x102, 1<<51 | 0x201}, Learners: []raftID{1<<51 | 0x303},
}

func readState(t *testing.T, dir string) []byte {
	text, err := os.ReadFile(filepath.Join(dir, stateName))
	must(t, err)
	return text
}

func writeState(t *testing.T, dir string, text []byte) {
	must(t, os.WriteFile(filepath.Join(dir, stateName), text, 0o600))
}

func TestVersion1OfTheStateFileIsStillReadAndWritten(t *testing.T) {
	got, err := loadState(fixtureDir)
	must(t, err)
	if diff := cmp.Diff(fixtureState, got); diff != "" {
		t.Error(diff)
	}
	dir := t.TempDir()
	must(t, got.save(dir))
	if written, want := readState(t, dir), readState(t, fixtureDir); !bytes.Equal(written, want) {
		t.Errorf("wrote %s, want %s", written, want)
	}
}

func TestNoDamageToTheStateFileIsTakenForAnotherState(t *testing.T) {
	dir, whole := simdisk.TempDir(t), readState(t, fixtureDir)
	check := func(text []byte) {
		writeState(t, dir, text)
		got, err := loadState(dir)
		if err == nil && !cmp.Equal(got, fixtureState) || err != nil && !strings.Contains(err.Error(), filepath.Join(dir, stateName)) {
			t.Errorf("%q gave %+v with error %v", text, got, err)
		}
	}
	for at := range whole {
		check(whole[:at])
		flipped := bytes.Clone(whole)
		flipped[at] ^= 1 << (at % 8)
		check(flipped)
	}
}

func TestANodeRefusesADamagedOrNewerStateFileAndLeavesItAlone(t *testing.T) {
	n := tradingWorld(t, 3).node(2)
	n.halt()
	whole := string(readState(t, n.dir))
	for _, c := range []struct{ text, want string }{
		{"", "is damaged: move this data directory aside"},
		{strings.Replace(whole, `"term":`, `"term":1`, 1), "is damaged: move this data directory aside"},
		{strings.Replace(whole, `"version":1`, `"version":2`, 1), "has format version 2, and this program reads version 1"},
	} {
		writeState(t, n.dir, []byte(c.text))
		if n.expectRefusal(c.want); string(readState(t, n.dir)) != c.text {
			t.Errorf("the file %q was changed", c.text)
		}
	}
}

func TestAMemberWhoseStateFileIsGoneDoesNotRejoin(t *testing.T) {
	n := tradingWorld(t, 3).node(2)
	n.halt()
	must(t, os.Remove(filepath.Join(n.dir, stateName)))
	n.expectRefusal("holds a history that the running cluster did not start from")
}

func TestAnotherNodesDirectoryIsRefused(t *testing.T) {
	w := tradingWorld(t, 3)
	w.node(2).halt()
	w.node(3).replaceDir(w.node(2).dir)
	w.node(3).expectRefusal("belongs to node 2, not node 3")
}

func TestAnOldCopyOfAMembersDirectoryIsRefused(t *testing.T) {
	w := tradingWorld(t, 3)
	n := w.node(2)
	n.halt()
	old := copyOf(t, n.dir)
	n.start()
	must(t, w.conclude())
	w.run(saveTicks * stepsPerTick)
	latest := readState(t, n.dir)

	n.replaceDir(old)
	n.expectRefusal("so it is an old copy")
	writeState(t, n.dir, latest)
	n.expectRefusal("but this node had entry")

	n.replaceDir("")
	n.start()
	must(t, w.conclude())
}

func TestAVoteFoundAfterAKillSurvivesALaterPowerCut(t *testing.T) {
	w := tradingWorld(t, 3)
	n := w.node(2)
	for operations, saved := 0, false; !saved; operations++ {
		for range 8 { // a power cut keeps some unsynced names by luck
			voted := n.replica.state
			voted.Term++
			n.disk.Schedule(simdisk.Kill, operations)
			saved = voted.save(n.dir) == nil
			n.crash(simdisk.Kill)
			n.start()
			found := n.replica.state.Term
			n.crash(simdisk.PowerCut)
			if n.start(); n.replica.state.Term != found {
				t.Fatalf("killed after %d operations, it found term %d, and then term %d", operations, found, n.replica.state.Term)
			}
		}
	}
}
