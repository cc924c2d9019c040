package main_test

import (
	"bytes"
	"io"
	"maps"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/outcry/outcry/journal"
)

func TestABackupTakenUnderLoadAndArchivingServesEveryAcknowledgedTrade(t *testing.T) {
	t.Parallel()
	config, data, traders := venueFile(t, `venue.on_restart = "keep"`), t.TempDir(), newTraders()
	for range 2 { // each start begins a segment
		s := serve(t, config, data)
		interrupt(t, s, traders, 100, s.kill)
	}
	var before []*trader
	for _, tr := range traders {
		before = append(before, &trader{trades: maps.Clone(tr.trades)})
	}
	s, to := serve(t, config, data), filepath.Join(t.TempDir(), "new", "copy")
	var backup result
	interrupt(t, s, traders, 100, func() {
		archived := make(chan error)
		go func() { archived <- journal.Archive(t.Context(), data, math.MaxUint64) }()
		backup = finish(t, command(t, "journal", "backup", "--data", data, "--to", to))
		s.kill()
		check(t, <-archived)
	})
	wantText(t, backup.stdout+backup.stderr, "ok: ", "copied to "+to)
	wantAcknowledgedTrades(t, to, before)
	if r := finish(t, command(t, "journal", "diff", data, to)); r.status != 0 {
		wantText(t, r.stdout, to+" is a prefix of "+data)
	}
	s = serve(t, config, to)
	s.call(t, "alpha", postOrder, order("on-the-copy", "sell", "200", 1))
	s.stop(t)
}

func TestRepairExplainsThenMendsOrDiscards(t *testing.T) {
	t.Parallel()
	data, segment, content := tradedJournal(t)
	backup, before := t.TempDir(), outcry(t, "replay", "--data", data)
	outcry(t, "journal", "backup", "--data", data, backup)
	dump, _, _ := strings.Cut(outcry(t, "journal", "dump", "--data", data).stdout, "in-the-middle")
	lost := strings.Count(dump, "\n") + 1
	content[bytes.Index(content, []byte("in-the-middle"))] ^= 1
	check(t, os.WriteFile(segment, content, 0o600))
	repair := func(args ...string) result {
		return finish(t, command(t, append([]string{"journal", "repair", "--data", data}, args...)...))
	}

	finish(t, command(t, "journal", "verify", "--data", data)).wantFailure(t, "outcry journal repair --data "+data)
	r := repair()
	r.wantFailure(t, "nothing was changed")
	wantText(t, r.stdout, segment, "Commands 1 to ", "beyond the damage", "--from OTHER", "--discard")
	// A tick may share the damaged entry.
	found := regexp.MustCompile(`Commands? (\d+)(?: to (\d+))? cannot be read`).FindStringSubmatch(r.stdout)
	if found == nil || !slices.Contains(found[1:], strconv.Itoa(lost)) {
		t.Errorf("command %d is not named in:\n%s", lost, r.stdout)
	}

	stranger, _, _ := tradedJournal(t)
	repair("--from", stranger).wantFailure(t, "not the same history")
	wantText(t, repair("--from", backup).stdout, "repaired", "1 entry came from "+backup)
	wantReplayToRepeat(t, data, before)
	if kept, err := os.ReadFile(filepath.Join(data, "quarantine", "1", filepath.Base(segment))); err != nil || !bytes.Equal(kept, content) {
		t.Errorf("the damaged segment was not kept (error %v)", err)
	}

	check(t, os.WriteFile(segment, content, 0o600))
	member := filepath.Join(data, "cluster")
	check(t, os.WriteFile(member, nil, 0o600))
	repair("--discard").wantFailure(t, "start it again on an empty directory")
	check(t, os.Remove(member))
	wantText(t, repair("--discard").stdout, "repaired", "were discarded")
	s := serve(t, venueFile(t), data)
	repair().wantFailure(t, "in use")
	tradeOnce(t, s)
	s.stop(t)
	wantText(t, repair().stdout, "nothing to repair")
}

func TestVerifyAndRepairNameBadSnapshotsAndArchives(t *testing.T) {
	t.Parallel()
	data, segment, _ := tradedJournal(t)
	serve(t, venueFile(t), data).stop(t)
	check(t, journal.Archive(t.Context(), data, math.MaxUint64))
	verify := func() result { return finish(t, command(t, "journal", "verify", "--data", data)) }
	empty := func(io.Writer) error { return nil }
	check(t, journal.WriteSnapshot(data, 1, empty))
	wantText(t, verify().stdout, "ok: ", "snapshot")

	check(t, journal.WriteSnapshot(data, 9000, empty))
	check(t, os.Truncate(journal.SnapshotPath(data, 1), 80))
	faults := []string{journal.SnapshotPath(data, 1) + " is damaged", journal.SnapshotPath(data, 9000) + " is ahead"}
	verify().wantFailure(t, faults...)
	wantText(t, finish(t, command(t, "journal", "repair", "--data", data)).stdout, append(faults, "once reached entry 9000")...)
	outcry(t, "journal", "repair", "--data", data, "--discard")
	wantText(t, verify().stdout, "ok: ")

	check(t, os.Truncate(segment+".zst", 200))
	verify().wantFailure(t, segment+".zst is damaged")
}
