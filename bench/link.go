package bench

import (
	"cmp"
	"fmt"
	"net"
	"time"

	"github.com/outcry/outcry/bench/internal/bare"
	"github.com/outcry/outcry/internal/latency"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/soup"
	"github.com/outcry/outcry/tuning"
)

// A script is the workload as SoupBinTCP packets, encoded before anything is timed.
type script struct {
	bytes  []byte
	starts []int // of each packet, and the end of the last
	first  int   // the first packet's place in the workload
}

func newScript(messages []bare.Message) *script {
	s := &script{starts: make([]int, 1, len(messages)+1), first: int(messages[0].Seq)}
	var b msg.Commands
	for i := range messages {
		b.Reset()
		usualMarket.encode(&b, &messages[i])
		s.bytes = soup.Append(s.bytes, soup.Unsequenced, b.Run.First().Message())
		s.starts = append(s.starts, len(s.bytes))
	}
	return s
}

// A link is a client working through a script. The venue and the echo get the very
// same client: the echo's answer to a packet is the packet.
type link struct {
	conn   net.Conn
	in     *soup.Reader
	script *script
	next   int // the first packet not yet answered
	trades tally
	trips  *latency.Recorder
	rates  []float64
	loads  []load
	// settle, if set, waits for the far end to finish the work that it does after answering.
	settle func()
}

func dial(address string, s *script) (*link, error) {
	conn, err := net.Dial("tcp", address)
	if err != nil {
		return nil, err
	}
	return &link{conn: conn, in: soup.NewReader(conn, soup.MaxLength), script: s, trips: latency.NewRecorder()}, nil
}

func logIn(address, password string, s *script) (*link, error) {
	l, err := dial(address, s)
	if err != nil {
		return nil, err
	}
	var t soup.Type
	if _, err = l.conn.Write(soup.Login{User: login, Password: password}.Append(nil)); err == nil {
		t, _, err = l.in.Next()
	}
	if t != soup.LoginAccepted {
		return nil, cmp.Or(err, fmt.Errorf("the venue answered the log-in with a packet of type %q", byte(t)), l.conn.Close())
	}
	return l, nil
}

// keepAlive sends a heartbeat for a link that waits while others are measured.
func (l *link) keepAlive() error {
	_ = l.conn.SetDeadline(time.Now().Add(time.Minute))
	_, err := l.conn.Write(soup.Append(nil, soup.ClientHeartbeat, nil))
	return err
}

func (l *link) send(from, to int) error {
	s := l.script
	_, err := l.conn.Write(s.bytes[s.starts[from-s.first]:s.starts[to-s.first]])
	return err
}

// await reads up to the answer to the next packet.
func (l *link) await() error {
	for {
		t, payload, err := l.in.Next()
		var answered msg.RequestID
		switch m := msg.Message(payload); {
		case err != nil:
			return err
		case t == soup.Debug:
			return fmt.Errorf("the venue ended the session: %s", payload)
		case t == soup.Unsequenced:
			answered = m.Request()
		case t != soup.Sequenced:
		case m.Answers() != nil:
			answered = *m.Answers()
		case m.Template() == msg.FilledID && m.Filled().Aggressed == msg.BoolTrue:
			l.trades.add(m.Filled().Price, m.Filled().Qty)
		}
		if answered == 0 {
			continue
		}
		if l.next++; answered != msg.RequestID(l.next) {
			return fmt.Errorf("request %d was answered where %d was due", answered, l.next)
		}
		return nil
	}
}

// oneAtATime records up to count round trips, and stops early if they outlast a time.
func (l *link) oneAtATime(count int, within time.Duration) error {
	for until := tuning.Now() + tuning.Nanos(within); count > 0 && tuning.Now() < until; count-- {
		sent := tuning.Now()
		if err := l.send(l.next, l.next+1); err != nil {
			return err
		}
		if err := l.await(); err != nil {
			return err
		}
		l.trips.Record(tuning.Now()-sent, 1)
	}
	return nil
}

// overlap runs a sender while this goroutine reads count answers.
func (l *link) overlap(count int, sender func(failed <-chan struct{}) error, answered func(i int)) error {
	sent, failed := make(chan error, 1), make(chan struct{})
	go func() { sent <- sender(failed) }()
	for i := range count {
		if err := l.await(); err != nil {
			_ = l.conn.Close() // so that the sender stops
			close(failed)
			return cmp.Or(err, <-sent)
		}
		answered(i)
	}
	return <-sent
}

// pipelined records the rate with up to 8,192 requests unanswered.
func (l *link) pipelined(count int) error {
	const chunk, chunks = 512, 16
	window := make(chan struct{}, chunks)
	first, start := l.next, time.Now()
	err := l.overlap(count, func(failed <-chan struct{}) error {
		for at := 0; at < count; at += chunk {
			select {
			case window <- struct{}{}:
			case <-failed:
			}
			if err := l.send(first+at, first+min(at+chunk, count)); err != nil {
				return err
			}
		}
		return nil
	}, func(i int) {
		if i%chunk == chunk-1 {
			<-window
		}
	})
	l.rates = append(l.rates, float64(count)/time.Since(start).Seconds())
	return err
}

// openLoop sends on a schedule, whatever comes back, and times each answer from the intended send.
func (l *link) openLoop(times *latency.Recorder, perSecond float64, count int) error {
	plan := newSchedule(perSecond, count)
	first, start := l.next, tuning.Now()
	return l.overlap(count, func(<-chan struct{}) error {
		return plan.pace(start, tuning.Yield, func(from, to int) error { return l.send(first+from, first+to) })
	}, func(i int) { times.Record(tuning.Now()-plan.due(start, i), 1) })
}

// finish sends a cancel that names no order, whose answer comes after every fill, and checks the trades.
func (l *link) finish(want tally) error {
	l.script = newScript([]bare.Message{{Action: bare.Cancel, Seq: uint64(l.next)}})
	if err := cmp.Or(l.send(l.next, l.next+1), l.await()); err != nil {
		return err
	}
	return check("venue over the wire", l.trades, want)
}
