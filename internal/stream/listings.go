package stream

import (
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
)

// listFirms adds the firms to the answer to a binary log-in.
func (r *Router) listFirms(to msg.Party) {
	if u := r.names.Users.ByID(to.User); u != nil {
		for _, f := range r.names.Firms.All() {
			r.listFirm(u, f)
		}
	}
}

// listFirm tells a viewer nothing, since the market is anonymous.
func (r *Router) listFirm(u *directory.User, f *directory.Firm) {
	if u.Role == msg.RoleViewer || f == nil {
		return
	}
	out := msg.Events{Space: make([]byte, 128)}
	*out.FirmListed(msg.Party{}) = msg.FirmListed{Firm: f.Firm, Name: f.Name, Askable: msg.BoolOf(askable(f) && (f.Firm != u.Firm || u.Role != msg.RoleTrader))}
	for e := range msg.EventRun(out.Space[:out.Used]).All() {
		r.append(binaryOf(u), e.Message())
	}
}

func askable(f *directory.Firm) bool { return f.Ineligible|f.Suspended == msg.BoolFalse }

func (r *Router) learnFirm(m msg.Message) {
	f := m.DefineFirm()
	was := r.names.Firms.ByID(f.Firm)
	if r.names.Learn(m); was == nil || askable(was) != askable(f) {
		r.eachBegun(func(u *directory.User) { r.listFirm(u, f) })
	}
}

// eachBegun visits the users whose binary stream has begun today, as a live session's has. The
// rest learn what is listed when they log in.
func (r *Router) eachBegun(visit func(*directory.User)) {
	for _, u := range r.names.Users.All() {
		// Only the router writes next, so it needs no lock.
		if r.today != nil && u.Enabled() && u.BinaryLogin != (msg.Login{}) && r.today.Of(binaryOf(u)).next > 1 {
			visit(u)
		}
	}
}

func binaryOf(u *directory.User) msg.Party {
	return msg.Party{User: u.User, Channel: msg.ChannelBinary}
}
