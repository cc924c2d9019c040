package binary_test

import (
	"encoding/binary"
	"fmt"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/node/nodetest"
	"github.com/outcry/outcry/internal/soup"
)

// inMemory also leaves out the register, whose thread would be counted in the heap.
const inMemory = "[register]\nenabled = false\n[venue]\nack = \"memory\"\n"

// socketFill is a number of misses whose answers, 12 MiB, are more than a loopback socket holds.
const socketFill = 60_000

const requestAt = soup.HeaderBytes + msg.HeaderBytes

// misses returns the packets of many.
func (p *peer) misses(count int) (packets []byte) {
	one := p.miss()
	p.last--
	for range count {
		packets = append(packets, p.renumber(one)...)
	}
	return packets
}

func (p *peer) renumber(packet []byte) []byte {
	p.last++
	binary.LittleEndian.PutUint64(packet[requestAt:], uint64(p.last))
	return packet
}

// readMisses checks, without allocating, that the events of the last count misses come next and in order.
func (p *peer) readMisses(count int) error {
	for i := 0; i < 2*count; {
		t, payload, err := p.in.Next()
		if t == soup.ServerHeartbeat {
			continue
		}
		if t != soup.Sequenced {
			return fmt.Errorf("event %d is a packet of type %q: %q, %w", i, byte(t), payload, err)
		}
		m, request := msg.Message(payload), p.last-msg.RequestID(count-1-i/2)
		if i%2 == 0 && (m.Template() != msg.AcceptedID || m.Accepted().Request != request) || i%2 == 1 && m.Template() != msg.CancelledID {
			return fmt.Errorf("event %d, of request %d, is %s", i, request, describe(m))
		}
		i++
	}
	return nil
}

func TestAHugePipelineMayBeWrittenBeforeAnythingIsRead(t *testing.T) {
	t.Parallel()
	p := logIn(t, nodetest.Start(t, inMemory+calm+"backlog = \"64MiB\"\n"+market), "ann")
	p.write(p.misses(2 * socketFill))
	same(t, p.readMisses(2*socketFill), nil)
}

func liveHeap() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

// The one that never reads is a drop copy of all the others, so it is owed the most.
func TestOneSessionOfTwoHundredThatNeverReadsCostsTheOthersNothing(t *testing.T) {
	const traders, rounds, perRound = 199, 10, 80 // 32 MiB of events, and as much again in copies
	var users strings.Builder
	for i := range traders {
		users.WriteString(nodetest.User(fmt.Sprint("t", i), "trader", "Alpha"))
	}
	n := nodetest.Start(t, inMemory+calm+"backlog = \"1MiB\"\n"+market+users.String()+nodetest.User("deaf", "drop_copy", "Alpha"))
	deaf := logIn(t, n, "deaf")
	var peers []*peer
	for i := range traders {
		peers = append(peers, logIn(t, n, fmt.Sprint("t", i)))
	}
	trade := func(rounds int) {
		var all sync.WaitGroup
		for _, p := range peers {
			all.Go(func() {
				for range rounds {
					_, err := p.conn.Write(p.misses(perRound))
					if err == nil {
						err = p.readMisses(perRound)
					}
					if err != nil {
						t.Error(err)
						return
					}
				}
			})
		}
		all.Wait()
	}
	trade(3) // by now every buffer has its full size
	before := liveHeap()
	trade(rounds - 3)
	if grown := liveHeap() - before; grown > 12<<20 {
		t.Errorf("the heap grew by %d bytes over 44 MiB of events and copies", grown)
	}
	eventually(t, "the deaf session was closed", deaf.closedByVenue)
	peers[0].expectNothing()
}

func TestAnOrderAllocatesNothingFromSocketToSocket(t *testing.T) {
	n := nodetest.Start(t, inMemory+calm+"message_rate = 100_000_000\n"+market+nodetest.User("copy", "drop_copy", "Alpha"))
	p := logIn(t, n, "ann")
	packet := p.miss()
	roundTrip := func() {
		if _, err := p.conn.Write(p.renumber(packet)); err != nil {
			t.Fatal(err)
		}
		if err := p.readMisses(1); err != nil {
			t.Fatal(err)
		}
	}
	// The count is the whole process's. The clock and each new page take a few, so it is not quite zero.
	const orders = 2000
	if count := testing.AllocsPerRun(1, func() {
		for range orders {
			roundTrip()
		}
	}); count > orders/10 {
		t.Errorf("%v allocations for %d orders", count, orders)
	}
}
