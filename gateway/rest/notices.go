package rest

import (
	"slices"
	"sync"

	"github.com/outcry/outcry/internal/msg"
)

const maxNotices = 1000

// notices are the latest of the venue's day, oldest first.
type notices struct {
	mu        sync.Mutex
	latest    []msg.Notice
	truncated bool // the day had earlier ones
}

func (n *notices) take(m msg.Message) {
	if t := m.Template(); t != msg.NoticeID && t != msg.NewDayID {
		return
	}
	n.mu.Lock()
	defer n.mu.Unlock()
	if m.Template() == msg.NewDayID {
		n.latest, n.truncated = nil, false
		return
	}
	if len(n.latest) == maxNotices {
		n.latest, n.truncated = n.latest[1:], true
	}
	n.latest = append(n.latest, *m.Notice())
}

func (n *notices) today() (_ []msg.Notice, truncated bool) {
	n.mu.Lock()
	defer n.mu.Unlock()
	return slices.Clone(n.latest), n.truncated
}

type noticeJSON struct {
	Time    msg.Time `json:"time"`
	Act     msg.Act  `json:"act"`
	Product string   `json:"product,omitempty"`
	Symbol  string   `json:"symbol,omitempty"`
	Why     msg.Text `json:"why"`
}

func (s *Server) noticeJSON(e *msg.Notice) noticeJSON {
	return noticeJSON{e.Time, e.Act, s.Directory.ProductName(e.Product), s.Directory.Symbol(e.Contract), e.Why}
}

type noticeListJSON struct {
	Notices   []noticeJSON `json:"notices"`
	Truncated bool         `json:"truncated,omitempty"`
}

func (s *Server) getNotices(r *request) *problem {
	if _, p := r.query(); p != nil {
		return p
	}
	if p := s.stillLeading(); p != nil {
		return p
	}
	today, truncated := s.Memory.notices.today()
	list := make([]noticeJSON, len(today))
	for i := range today {
		list[i] = s.noticeJSON(&today[i])
	}
	reply(r.RequestCtx, noticeListJSON{list, truncated})
	return nil
}

type announcedJSON struct {
	Product string   `json:"product,omitempty"`
	Why     msg.Text `json:"why"`
}

func (s *Server) postNotice(r *request) *problem {
	content, why, p := r.actBody("product")
	if p != nil {
		return p
	}
	name, named := content["product"]
	if _, p = s.act(r, content, func(b *msg.Commands) *problem {
		switch c := s.Directory.ListedIn(name); {
		case !named:
			b.Announce(r.party()).Why = why
		case c == nil: // the venue would take zero for all products
			r.refuse(b, msg.AnnounceID, 0, msg.ReasonUnknownProduct)
		default:
			*b.Announce(r.party()) = msg.Announce{Product: c.Product, Why: why}
		}
		return nil
	}); p != nil {
		return p
	}
	reply(r.RequestCtx, announcedJSON{name, why})
	return nil
}
