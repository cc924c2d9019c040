package main_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// tradedJournal returns a stopped venue's data directory, with three trades, and its one segment.
func tradedJournal(t *testing.T) (data, segment string, content []byte) {
	t.Helper()
	data = t.TempDir()
	s := serve(t, venueFile(t), data)
	tradeOnce(t, s)
	s.call(t, "alpha", postOrder, order("in-the-middle", "sell", "200", 1))
	tradeOnce(t, s)
	tradeOnce(t, s)
	s.stop(t)
	segment = filepath.Join(data, "journal", "000000000001.seg")
	content, err := os.ReadFile(segment)
	check(t, err)
	return data, segment, content
}

func TestDamageIsRefusedByEveryCommandWithItsFileAndOffset(t *testing.T) {
	t.Parallel()
	data, segment, content := tradedJournal(t)
	flipped := bytes.Index(content, []byte("in-the-middle"))
	content[flipped] ^= 1
	check(t, os.WriteFile(segment, content, 0o600))

	for _, args := range [][]string{{"journal", "verify"}, {"journal", "dump"}, {"replay"}, {"serve", "--config", venueFile(t)}} {
		r := finish(t, command(t, append(args, "--data", data)...))
		r.wantFailure(t, segment)
		found := regexp.MustCompile(`offset (\d+)`).FindStringSubmatch(r.stderr)
		if found == nil {
			t.Fatalf("%s names no offset: %s", args, r.stderr)
		}
		// An entry of one order is about 200 bytes long, and a tick may share it.
		if offset, _ := strconv.Atoi(found[1]); offset > flipped || offset < flipped-300 {
			t.Errorf("%s blames offset %d for damage at %d", args, offset, flipped)
		}
	}
	if after, err := os.ReadFile(segment); err != nil || !bytes.Equal(after, content) {
		t.Errorf("the damaged segment was changed (error %v)", err)
	}
}

func TestATornTailIsAWarningUntilTheNextStartDropsIt(t *testing.T) {
	t.Parallel()
	data, segment, content := tradedJournal(t)
	before := outcry(t, "replay", "--data", data)
	check(t, os.WriteFile(segment, append(content, strings.Repeat("torn", 16)...), 0o600))

	wantText(t, outcry(t, "journal", "verify", "--data", data).stderr, "torn tail", segment, fmt.Sprint("offset ", len(content)))
	wantReplayToRepeat(t, data, before)
	s := serve(t, venueFile(t), data)
	wantText(t, s.log(), "dropped a torn tail")
	tradeOnce(t, s)
	s.stop(t)
	if r := outcry(t, "journal", "verify", "--data", data); r.stderr != "" {
		t.Errorf("verify still says: %s", r.stderr)
	}
}
