package rest

import (
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/snap"
)

// dealt is what the venue made of a command about a deal.
type dealt struct {
	done     msg.Done
	opened   msg.DealOpened // the opener's copy, if the command opened it
	affirmBy msg.Time       // if the command accepted a quote
	booked   []msg.Booked   // of both sides
}

// bytes is about how much memory a package's confirmations take.
func (d *dealt) bytes() int {
	const bytesEach = 256
	if d == nil {
		return 0
	}
	return len(d.booked) * bytesEach
}

func (d *dealt) state(c *snap.Codec) {
	msg.BlockState(c, &d.done)
	msg.BlockState(c, &d.opened)
	snap.Int(c, &d.affirmBy)
	snap.Slice(c, &d.booked, func(e *msg.Booked) { msg.BlockState(c, e) })
}

func (a *answer) dealt() *dealt {
	if a.deal == nil {
		a.deal = new(dealt)
	}
	return a.deal
}

func (a *answer) takeDeal(m msg.Message) {
	switch t := m.Template(); {
	case t == msg.DealOpenedID && m.DealOpened().Own != msg.BoolFalse:
		a.dealt().opened = *m.DealOpened()
	case t == msg.DealNewsID && m.DealNews().News == msg.NewsAccepted:
		a.dealt().affirmBy = m.DealNews().Until
	case t == msg.BookedID:
		a.dealt().booked = append(a.dealt().booked, *m.Booked())
	case t == msg.DoneID && m.Done().Deal != 0:
		a.dealt().done = *m.Done()
	}
}

func (s *Server) fillsOf(d *dealt, senders func(*msg.Booked) bool) (fills []bookedJSON) {
	for i := range d.booked {
		if e := &d.booked[i]; senders(e) {
			fills = append(fills, s.bookedJSON(e))
		}
	}
	return fills
}
