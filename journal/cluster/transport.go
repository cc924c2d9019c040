package cluster

import (
	"bufio"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"net"
	"sync"
	"time"
)

const (
	maxFrameBytes = 4 << 20
	queuedFrames  = 512
	redialAfter   = 50 * time.Millisecond
	// patience bounds a dial, a handshake, and a connection that makes no progress. Hellos keep a good one busy.
	patience = 3 * time.Second
	// maxStrangers bounds the connections that have not yet proved who they are.
	maxStrangers = 64
)

// A transport sends on connections that it dials, and receives on those that it accepts.
type transport struct {
	config  *Config
	queues  map[Number]chan frame
	deliver func(from Number, f frame)
	lost    func(Number)

	mu     sync.Mutex
	warned time.Time
}

func newTransport(c *Config, deliver func(Number, frame), lost func(Number)) *transport {
	t := &transport{config: c, queues: map[Number]chan frame{}, deliver: deliver, lost: lost}
	for n := range c.Peers {
		if n != c.Self {
			t.queues[n] = make(chan frame, queuedFrames)
		}
	}
	return t
}

// send never waits. Raft sends again what is lost.
func (t *transport) send(to Number, f frame) {
	select {
	case t.queues[to] <- f:
	default:
	}
}

func (t *transport) run(ctx context.Context) {
	var workers sync.WaitGroup
	defer workers.Wait()
	for n, queue := range t.queues {
		workers.Go(func() { t.keepSending(ctx, n, queue) })
	}
	defer context.AfterFunc(ctx, func() { _ = t.config.Listener.Close() })()
	strangers := make(chan struct{}, maxStrangers)
	for ctx.Err() == nil {
		conn, err := t.config.Listener.Accept()
		if err != nil {
			pause(ctx, redialAfter)
			continue
		}
		select {
		case strangers <- struct{}{}:
			workers.Go(func() { t.serve(ctx, conn, func() { <-strangers }) })
		default:
			_ = conn.Close()
		}
	}
}

func pause(ctx context.Context, d time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
}

// warn logs a failed handshake, though not every one of a peer that keeps trying.
func (t *transport) warn(peer string, err error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if time.Since(t.warned) > 5*time.Second {
		t.warned = time.Now()
		t.config.Log.Warn("cluster peer refused", "peer", peer, "cause", err)
	}
}

// A steady connection fails once a read or write has made no progress for a while.
type steady struct{ net.Conn }

func (c steady) Read(p []byte) (int, error) {
	_ = c.SetReadDeadline(time.Now().Add(patience))
	return c.Conn.Read(p)
}

func (c steady) Write(p []byte) (int, error) {
	_ = c.SetWriteDeadline(time.Now().Add(patience))
	return c.Conn.Write(p)
}

// dial returns a connection, and the function that closes it. So does the end of ctx.
func (t *transport) dial(ctx context.Context, to Number, why purpose) (net.Conn, func(), error) {
	address := t.config.Peers[to]
	raw, err := (&net.Dialer{Timeout: patience}).DialContext(ctx, "tcp", address)
	if err != nil {
		return nil, nil, err
	}
	forget := context.AfterFunc(ctx, func() { _ = raw.Close() })
	hangUp := func() { forget(); _ = raw.Close() }
	conn, err := t.config.introduce(raw, to, why)
	if err != nil {
		hangUp()
		if errors.Is(err, errStranger) {
			t.warn(address, err)
		}
		return nil, nil, err
	}
	return steady{conn}, hangUp, nil
}

func (t *transport) keepSending(ctx context.Context, to Number, queue chan frame) {
	for ctx.Err() == nil {
		if conn, hangUp, err := t.dial(ctx, to, forFrames); err == nil {
			pour(ctx, bufio.NewWriterSize(conn, 64<<10), queue)
			hangUp()
		}
		pause(ctx, redialAfter)
		for range len(queue) { // stale by now
			<-queue
		}
	}
}

func pour(ctx context.Context, w *bufio.Writer, queue chan frame) {
	for {
		select {
		case <-ctx.Done():
			return
		case f := <-queue:
			_, _ = w.Write(binary.LittleEndian.AppendUint32(w.AvailableBuffer(), uint32(len(f))))
			if _, err := w.Write(f); err != nil || len(queue) == 0 && w.Flush() != nil {
				return
			}
		}
	}
}

func (t *transport) serve(ctx context.Context, raw net.Conn, known func()) {
	defer func() { _ = raw.Close() }()
	defer context.AfterFunc(ctx, func() { _ = raw.Close() })()
	conn, from, why, err := t.config.admit(raw)
	known()
	switch {
	case err != nil:
		if ctx.Err() == nil {
			t.warn(raw.RemoteAddr().String(), err)
		}
	case why == forFetch:
		if err := t.config.Supply(steady{conn}); err != nil {
			t.config.Log.Warn("could not send a snapshot", "node", from, "cause", err)
		}
	default:
		r := bufio.NewReaderSize(steady{conn}, 64<<10)
		for f, err := readFrame(r); err == nil; f, err = readFrame(r) {
			t.deliver(from, f)
		}
		t.lost(from)
	}
}

func readFrame(r io.Reader) (frame, error) {
	var prefix [4]byte
	if _, err := io.ReadFull(r, prefix[:]); err != nil {
		return nil, err
	}
	length := binary.LittleEndian.Uint32(prefix[:])
	if length == 0 || length > maxFrameBytes {
		return nil, fmt.Errorf("a frame of %d bytes", length)
	}
	f := make(frame, length)
	_, err := io.ReadFull(r, f)
	return f, err
}

func (t *transport) fetch(ctx context.Context, from Number, read func(io.Reader) error) error {
	conn, hangUp, err := t.dial(ctx, from, forFetch)
	if err != nil {
		return err
	}
	defer hangUp()
	return read(conn)
}
