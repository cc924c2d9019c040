package rest

import (
	"crypto/rand"
	"crypto/sha256"
	"fmt"

	"github.com/valyala/fasthttp"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/ticket"
)

const maxKeyBytes = 255

func (r *request) party() msg.Party { return msg.Party{User: r.user.User, Channel: msg.ChannelHTTP} }

func digest(text []byte) msg.Digest {
	sum := sha256.Sum256(text)
	return msg.Digest(sum[:len(msg.Digest{})])
}

// note identifies a write. A key belongs to its user, and the content is taken
// from the parsed fields, so that spacing and order in the JSON do not count.
func (r *request) note(content fields) (n msg.HTTPNote, _ *problem) {
	key := r.Request.Header.Peek("Idempotency-Key")
	switch {
	case len(key) > maxKeyBytes:
		return n, malformed("the Idempotency-Key is over the limit of %d bytes", maxKeyBytes)
	case len(key) == 0:
		_, _ = rand.Read(n.Key[:]) // it cannot fail
		return n, nil
	}
	return msg.HTTPNote{
		Key:      digest(fmt.Appendf(nil, "%d %s", r.user.User, key)),
		Content:  digest(fmt.Appendf(nil, "%s %q %q", r.Method(), r.name, content)),
		Remember: msg.BoolTrue,
	}, nil
}

// write runs the one command that build appends, unless the request's key has
// been answered before. It returns the answer, or the refusal as a problem.
func (s *Server) write(r *request, content fields, build func(*msg.Commands) *problem) (*answer, *problem) {
	note, p := r.note(content)
	if p != nil {
		return nil, p
	}
	a, first := s.answers.claim(note)
	if first {
		p = s.call(r.party(), note, build)
		s.answers.settle(note, a)
	} else if a.content != note.Content {
		p = &problem{fasthttp.StatusUnprocessableEntity, "idempotency_key_reused", "this Idempotency-Key was used for a different request"}
	}
	if p == nil && a.refusal != nil {
		p = &problem{fasthttp.StatusUnprocessableEntity, a.refusal.Reason.String(), ticket.Explain(a.refusal, s.directory)}
		if a.refusal.Reason == msg.ReasonNotPermitted {
			p.status = fasthttp.StatusForbidden
		}
	}
	return a, p
}

func (s *Server) call(from msg.Party, note msg.HTTPNote, build func(*msg.Commands) *problem) *problem {
	var label, command, call msg.Commands
	if p := build(&command); p != nil {
		return p
	}
	*label.HTTPNote(from) = note
	call.Call(from, label.Run.First().Message(), command.Run.First().Message())
	if err := s.venue.Do(&call); err != nil {
		return unavailable(err)
	}
	return nil
}
