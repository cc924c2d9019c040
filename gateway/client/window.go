package client

import (
	"encoding/binary"
	"errors"
	"math"
	"sync"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/soup"
)

// A window numbers requests, and keeps each as a packet until the venue has taken it.
type window struct {
	due chan struct{} // has a token when there may be packets to send

	mu      sync.Mutex
	packets []byte // in order of number; those before head are settled, and those before sent are on this connection
	head    int
	sent    int
	room    int
	last    Request
	live    bool // packets may be sent
	err     error
	scratch msg.Commands
	pairs   []msg.MassQuotePair
}

func newWindow(room int) *window { return &window{due: make(chan struct{}, 1), room: room} }

// add numbers a request, which encode appends to its buffer with the lock held.
func (w *window) add(encode func(*msg.Commands, Request)) (Request, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	switch {
	case w.err != nil:
		return 0, w.err
	case w.room == 0:
		return 0, ErrBusy
	case w.last == math.MaxUint64:
		return 0, errors.New("this user has sent the highest request number there is; ask the operator for another user")
	}
	w.last++
	w.room--
	w.scratch.Reset()
	encode(&w.scratch, w.last)
	w.packets = soup.Append(w.packets, soup.Unsequenced, w.scratch.Run.First().Message())
	signal(w.due)
	return w.last, nil
}

// first returns the oldest unsettled request, or 0. The caller holds mu.
func (w *window) first() Request {
	if w.head == len(w.packets) {
		return 0
	}
	return msg.Message(w.packets[w.head+soup.HeaderBytes:]).Request()
}

func (w *window) oldest() Request {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.first()
}

// settle forgets the requests up to a number, since the venue takes them in order, and makes later ones exceed it.
func (w *window) settle(through Request) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.last = max(w.last, through)
	for first := w.first(); first != 0 && first <= through; first = w.first() {
		w.head += 2 + int(binary.BigEndian.Uint16(w.packets[w.head:]))
		w.room++
	}
	if w.sent = max(w.sent, w.head); w.head > len(w.packets)/2 {
		w.packets = w.packets[:copy(w.packets, w.packets[w.head:])]
		w.head, w.sent = 0, w.sent-w.head
	}
}

// setLive starts or stops sending. Either way, every unsettled request is due again.
func (w *window) setLive(live bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.live, w.sent = live, w.head
	signal(w.due)
}

// appendDue appends the packets that this connection has not carried.
func (w *window) appendDue(dst []byte) []byte {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.live {
		dst, w.sent = append(dst, w.packets[w.sent:]...), len(w.packets)
	}
	return dst
}

func (w *window) end(err error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.err == nil {
		w.err = err
	}
}
