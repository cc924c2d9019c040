package feed

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/netip"
	"time"

	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/mold"
	"github.com/outcry/outcry/internal/stream"
)

const (
	heartbeatEvery = time.Second
	// endRepeats is how many times the end of a session is sent. The next day cannot
	// wait for more, and a subscriber that misses them all hears it from Repeat.
	endRepeats = 3
	warnEvery  = time.Minute
)

// A Publisher sends the feed to one destination. Each has its own socket and its
// own place in the stream, so one that is slow or dead delays no other.
type Publisher struct {
	follower
	conn *net.UDPConn
	to   netip.AddrPort
	log  *slog.Logger

	packet   mold.Builder
	warnedAt time.Time
}

// NewPublisher opens the socket, and takes its place at the end of the recovered
// stream: whatever the venue does from now on goes out, and nothing goes out twice.
func NewPublisher(streams *stream.Router, to netip.AddrPort, settings config.Feed, log *slog.Logger) (_ *Publisher, err error) {
	p := &Publisher{follower: follower{streams: streams}, to: netip.AddrPortFrom(to.Addr().Unmap(), to.Port()), log: log}
	if p.conn, err = socketFor(p.to, settings); err != nil {
		return nil, err
	}
	if day := streams.Today(); day != nil {
		if err := p.follow(day, 0); err != nil {
			return nil, errors.Join(err, p.Close())
		}
	}
	return p, nil
}

// Close closes the socket.
func (p *Publisher) Close() error { return p.conn.Close() }

// Run sends until ctx ends, and fails only if the stream cannot be read. The venue
// must have begun a day. A stop is no end of session: a restart goes on with it.
func (p *Publisher) Run(ctx context.Context) error {
	defer p.unfollow()
	defer context.AfterFunc(ctx, func() { _ = p.Close() })() // frees a send that waits for room
	for ctx.Err() == nil {
		if p.day != nil {
			if err := p.sendDay(ctx); !errors.Is(err, io.EOF) {
				return err
			}
		}
		if err := p.follow(p.streams.Today(), 1); err != nil {
			return err
		}
	}
	return nil
}

// sendDay returns io.EOF at the day's end.
func (p *Publisher) sendDay(ctx context.Context) error {
	session := mold.SessionOf(p.day.Name)
	idle := time.NewTimer(0)
	defer idle.Stop()
	for ctx.Err() == nil {
		next := mold.Seq(p.cursor.Next())
		records, err := p.read()
		switch {
		case errors.Is(err, io.EOF):
			for range endRepeats {
				p.send(mold.AppendEnd(nil, session, mold.Seq(p.day.Of(theMarket).Next())))
			}
			return err
		case err != nil:
			return err
		case len(records) > 0:
			if err := p.sendRecords(session, next, records); err != nil {
				return err
			}
			idle.Reset(heartbeatEvery)
			continue
		}
		select {
		case <-ctx.Done():
		case <-p.cursor.Ready:
		case <-idle.C:
			p.send(mold.AppendHeartbeat(nil, session, next))
			idle.Reset(heartbeatEvery)
		}
	}
	return nil
}

// sendRecords never waits to fill a packet. Packets fill by themselves under load.
func (p *Publisher) sendRecords(session mold.Session, next mold.Seq, records stream.Records) error {
	p.packet.Start(session, next)
	for m := range records.All() {
		if !p.packet.Add(m) {
			p.send(p.packet.Bytes())
			if p.packet.Start(session, next); !p.packet.Add(m) {
				return fmt.Errorf("%v takes %d bytes, and a packet of the feed holds %d", m.Template(), len(m), mold.MaxBlockBytes)
			}
		}
		next++
	}
	p.send(p.packet.Bytes())
	return nil
}

// send treats a failure as one more lost packet, which subscribers repair.
func (p *Publisher) send(packet []byte) {
	_, err := p.conn.WriteToUDPAddrPort(packet, p.to)
	if err != nil && !errors.Is(err, net.ErrClosed) && time.Since(p.warnedAt) >= warnEvery {
		p.warnedAt = time.Now()
		p.log.Warn("the feed cannot be sent; carrying on", "to", p.to.String(), "cause", err)
	}
}
