package rest

import (
	"crypto/rand"
	"crypto/sha256"
	"fmt"
	"strings"

	"github.com/valyala/fasthttp"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/refusal"
)

const maxKeyBytes = 255

func (r *request) party() msg.Party { return msg.Party{User: r.user.User, Channel: msg.ChannelHTTP} }

func digest(text []byte) msg.Digest {
	sum := sha256.Sum256(text)
	return msg.Digest(sum[:len(msg.Digest{})])
}

// note identifies a write. A key belongs to its user, and the content is the route
// and the parsed fields, so that spacing and order in the JSON do not count.
func (r *request) note(content []fields) (n msg.HTTPNote, _ *problem) {
	key := r.Request.Header.Peek("Idempotency-Key")
	switch {
	case len(key) > maxKeyBytes:
		return n, malformed("the Idempotency-Key is over the limit of %d bytes", maxKeyBytes)
	case len(key) == 0:
		_, _ = rand.Read(n.Key[:]) // it cannot fail
		return n, nil
	}
	return msg.HTTPNote{
		Key:      digest(fmt.Appendf(nil, "%d%s %s", r.user.User, strings.Repeat("+", r.step), key)),
		Content:  digest(fmt.Appendf(nil, "%s %s %q %q", r.route.method, r.route.path, r.name, content)),
		Remember: msg.BoolTrue,
	}, nil
}

// write runs the one command that build appends, unless the request's key has
// been answered before. It returns the answer, or the refusal as a problem.
func (s *Server) write(r *request, build func(*msg.Commands) *problem, content ...fields) (*answer, *problem) {
	note, p := r.note(content)
	if p != nil {
		return nil, p
	}
	a, first := s.Memory.answers.claim(note)
	if first {
		p = s.call(r.party(), note, build)
		if s.Memory.answers.settle(note, a); p == nil {
			s.logAct(r, a, content)
		}
	} else if a.content != note.Content {
		p = &problem{fasthttp.StatusUnprocessableEntity, "idempotency_key_reused", "this Idempotency-Key was used for a different request"}
	}
	if p == nil && a.refusal != nil {
		p = s.explain(a.refusal)
	}
	return a, p
}

func (s *Server) explain(e *msg.Refused) *problem {
	p := &problem{fasthttp.StatusUnprocessableEntity, e.Reason.String(), refusal.Explain(e, s.Directory)}
	switch {
	case e.Reason == msg.ReasonNotPermitted:
		p.status = fasthttp.StatusForbidden
	case e.RefusedTemplate == msg.MassQuoteID && e.ClientID != msg.ClientID{} && e.Reason != msg.ReasonUnknownAccount:
		p.Message = fmt.Sprintf("%s: %s; no quote was changed", e.ClientID.Text(), p.Message)
	case e.Contract != 0 && (e.RefusedTemplate == msg.OpenDealID || e.RefusedTemplate == msg.StepDealID): // of several legs, say which
		p.Message = s.Directory.Symbol(e.Contract) + ": " + p.Message
	}
	return p
}

func (s *Server) call(from msg.Party, note msg.HTTPNote, build func(*msg.Commands) *problem) *problem {
	var label, command, call msg.Commands
	if p := build(&command); p != nil {
		return p
	}
	*label.HTTPNote(from) = note
	call.Call(from, label.Run.First().Message(), command.Run.First().Message())
	if err := s.Venue.Do(&call); err != nil {
		return unavailable(err)
	}
	return nil
}

// refuse appends a command that puts on the record a request that cannot be translated.
func (r *request) refuse(b *msg.Commands, request msg.Template, account msg.AccountID, why msg.Reason) *msg.Refuse {
	m := b.Refuse(r.party())
	*m = msg.Refuse{Account: account, Reason: why, RefusedTemplate: request}
	return m
}
