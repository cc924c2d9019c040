package bench

import (
	"cmp"
	"crypto/rand"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/outcry/outcry/internal/appliance"
	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/internal/soup"
	"github.com/outcry/outcry/tuning"
)

// The venue has every risk check on, with limits that the workload never reaches.
const venueTemplate = `
[venue]
ack = %q

[listen]
http = ":0"
binary = ":0"

[limits]
orders = 50_000
levels = 50_000
contracts = 16

[[products]]
symbol = "XBT"
tick = "0.01"
min_price = "0.01"
max_order_qty = "1000"
max_order_value = "1e9"

[[firms]]
name = "MAKERS"

[[users]]
name = "maker"
role = "trader"
firm = "MAKERS"
secret = %q
binary_login = "MAKER"
binary_password = %q
`

// venueText returns the benchmark's venue file, with fresh secrets, and its trader's binary password.
func venueText(ack config.Ack) (text, password string) {
	password = rand.Text()[:soup.PasswordBytes]
	text = fmt.Sprintf(venueTemplate, ack, rand.Text(), password)
	for account := range 2 * accountsPerSide {
		text += fmt.Sprintf("[[accounts]]\nname = \"A%d\"\nfirm = \"MAKERS\"\ncredit_limit = \"1e15\"\n", account)
	}
	return text, password
}

// openVenue starts a venue on a fresh journal, as `outcry serve` does.
func (r *runner) openVenue(sink sequencer.Sink) (venue *appliance.Appliance, data string, err error) {
	text, _ := venueText(config.AckMemory)
	file, err := config.Parse("the benchmark's venue file", strings.NewReader(text))
	if err != nil {
		return nil, "", err
	}
	data = filepath.Join(r.scratch, "data")
	if err := os.RemoveAll(data); err != nil {
		return nil, "", err
	}
	venue, err = appliance.Open(appliance.Options{File: file, Data: data, Directory: new(directory.Directory), Sinks: []sequencer.Sink{sink}})
	if err != nil {
		return nil, "", err
	}
	if err := cmp.Or(venue.Resume(), venue.Warm()); err != nil {
		return nil, "", cmp.Or(err, venue.Close())
	}
	return venue, data, nil
}

type flatOutResult struct{ live, replay, allocations float64 }

// flatOut sends the workload as fast as the pipeline takes it, and then replays the journal that it left.
func (r *runner) flatOut() (result flatOutResult, _ error) {
	var live, replayed tally
	venue, data, err := r.openVenue(live.take)
	if err != nil {
		return result, err
	}
	var before, after runtime.MemStats
	commands := msg.Commands{Run: make([]byte, 0, sequencer.MaxBatchBytes)}
	result.live = r.perSecond(func() {
		runtime.ReadMemStats(&before)
		err = r.send(venue.Sequencer, &commands)
		runtime.ReadMemStats(&after)
	})
	result.allocations = float64(after.Mallocs-before.Mallocs) / float64(len(r.messages))
	hash, hashing := venue.Hash()
	if err := cmp.Or(err, hashing, venue.Close(), check("pipeline", live, r.want)); err != nil || !r.wants("replay") {
		return result, err
	}
	var end appliance.Replayed
	result.replay = r.perSecond(func() { end, err = appliance.Replay(data, appliance.ToTheEnd, replayed.take, nil) })
	if err == nil && end.Hash != hash {
		err = fmt.Errorf("the replay ended with state hash %v, but the live run with %v", end.Hash, hash)
	}
	return result, cmp.Or(err, check("replay", replayed, r.want))
}

// send keeps a few batches in flight, so that encoding and journaling overlap matching.
func (r *runner) send(venue *sequencer.Sequencer, commands *msg.Commands) error {
	const batch, inFlight = 256, 4
	var tickets [inFlight]sequencer.Ticket
	var last sequencer.Ticket
	for at := 0; at < len(r.messages); at += batch {
		commands.Reset()
		commands.Time = msg.Now()
		for i := at; i < min(at+batch, len(r.messages)); i++ {
			encode(commands, &r.messages[i])
		}
		slot := &tickets[at/batch%inFlight]
		err := venue.Await(*slot)
		if err == nil {
			last, err = venue.Submit(commands, tuning.Now())
		}
		if err != nil {
			return err
		}
		*slot = last
	}
	return venue.Await(last)
}
