package feed

import (
	"context"
	"errors"
	"net"
	"net/netip"

	"github.com/outcry/outcry/internal/gate"
	"github.com/outcry/outcry/internal/mold"
	"github.com/outcry/outcry/internal/stream"
	"github.com/outcry/outcry/tuning"
)

// Repeat answers re-requests for today and yesterday until ctx ends, and closes
// conn. The protocol has no refusal, so what cannot be served is ignored.
func Repeat(ctx context.Context, conn *net.UDPConn, streams *stream.Router, g *gate.Gate) {
	defer context.AfterFunc(ctx, func() { _ = conn.Close() })()
	r := repeater{streams: streams, page: make([]byte, 0, 32<<10)}
	allowance := budget{sources: map[netip.Addr]tuning.Nanos{}}
	var in [mold.HeaderBytes + 1]byte // the extra byte shows up a packet that is too long
	for {
		n, from, err := conn.ReadFromUDPAddrPort(in[:])
		if errors.Is(err, net.ErrClosed) {
			return
		} else if err != nil {
			continue
		}
		request, err := mold.ParseRequest(in[:n])
		if source := from.Addr().Unmap(); err != nil || !g.Allows(source) || !allowance.spend(source, tuning.Now()) {
			continue
		}
		if packet := r.answer(request); packet != nil {
			_, _ = conn.WriteToUDPAddrPort(packet, from) // a lost answer is asked for again
		}
	}
}

type repeater struct {
	streams *stream.Router
	page    []byte
	packet  mold.Builder
}

// answer returns one packet, valid until the next call, or nil.
func (r *repeater) answer(request mold.Request) []byte {
	day := r.streams.Day(request.Session.String())
	if day == nil {
		return nil
	}
	// A day's stream is complete before it stops being today's.
	session, market, over := mold.SessionOf(day.Name), day.Of(theMarket), day != r.streams.Today()
	if over && stream.Seq(request.First) >= market.Next() {
		return mold.AppendEnd(r.page[:0], session, mold.Seq(market.Next()))
	}
	r.packet.Start(session, request.First)
	for r.addPage(market, request) {
	}
	if r.packet.Count() == 0 {
		return nil
	}
	return r.packet.Bytes()
}

// addPage adds what one page has of the request, and reports whether the next page may have more.
func (r *repeater) addPage(market *stream.Stream, request mold.Request) bool {
	records, err := market.Read(stream.Seq(request.First)+stream.Seq(r.packet.Count()), r.page)
	if err != nil {
		return false
	}
	for m := range records.All() {
		if !r.packet.Add(m) || r.packet.Count() == int(request.Count) {
			return false
		}
	}
	return len(records) > 0
}
