package rest

import (
	"fmt"
	"maps"
	"slices"

	"github.com/valyala/fasthttp"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/textfile"
)

var (
	guarantors = []msg.Role{msg.RoleOperator, msg.RoleClearing}
	brokers    = []msg.Role{msg.RoleOperator, msg.RolePrimeBroker}
)

// participantRoutes are those of docs/participants.md.
var participantRoutes = slices.Concat(firmRoster.routes(), accountRoster.routes(), userRoster.routes(), []route{
	{fasthttp.MethodGet, "/v1/accounts/{name}/standing", readers, (*Server).getStanding},
	{fasthttp.MethodDelete, "/v1/accounts/{name}/guarantee", guarantors, (*Server).setGuarantee},
	{fasthttp.MethodPut, "/v1/accounts/{name}/guarantee", guarantors, (*Server).setGuarantee},
	{fasthttp.MethodPut, "/v1/accounts/{name}/allowances", brokers, (*Server).putAllowances},
	{fasthttp.MethodDelete, "/v1/accounts/{name}/allowances", brokers, (*Server).deleteAllowances},
	{fasthttp.MethodPut, "/v1/accounts/{name}/restriction", operators, (*Server).putRestriction},
})

// A roster is one kind of participant, whose definitions are of type T and are shown as a J.
// The venue takes only whole definitions, so a change is made to a copy of the latest.
type roster[ID ~uint32, T, J any] struct {
	noun  string
	table func(*directory.Directory) *directory.Table[ID, T]
	show  func(*directory.Directory, *T) J
	// fresh returns a definition with every field at its default.
	fresh  func(ID, msg.Name) T
	number func(*T) ID
	// setters lists the fields that a request may name, in the order in which they are applied.
	setters func(*directory.Directory, *T) []setter
	// define checks a definition as a whole, and appends its command.
	define func(*directory.Directory, *request, *T, *msg.Commands) *problem
	// sequel, if it is not nil, reads the fields that the definition does not hold. It returns nil if none is given.
	sequel func(*directory.Directory, patch) (sequel[T], *problem)
	// These are nil for a kind that cannot be revoked.
	revoke  func(*T)
	revoked func(*T) bool
}

// A sequel appends a second command, once a definition has taken effect.
type sequel[T any] func(*request, *T, *msg.Commands)

func (k *roster[ID, T, J]) routes() []route {
	all := "/v1/participants/" + k.noun + "s"
	list := []route{
		{fasthttp.MethodGet, all, operators, k.list},
		{fasthttp.MethodPost, all, operators, k.add},
		{fasthttp.MethodGet, all + "/{name}", operators, k.get},
		{fasthttp.MethodPatch, all + "/{name}", operators, k.change},
	}
	if k.revoke != nil {
		list = append(list, route{fasthttp.MethodDelete, all + "/{name}", operators, k.remove})
	}
	return list
}

func (k *roster[ID, T, J]) isRevoked(definition *T) bool {
	return k.revoked != nil && k.revoked(definition)
}

func (k *roster[ID, T, J]) named(s *Server, name string) (*T, *problem) {
	if found := k.table(s.Directory).ByName(name); found != nil {
		return found, nil
	}
	return nil, &problem{fasthttp.StatusNotFound, "unknown_" + k.noun, fmt.Sprintf("there is no %s %s", k.noun, textfile.Quote(name))}
}

func (k *roster[ID, T, J]) list(s *Server, r *request) *problem {
	if p := s.current(r); p != nil {
		return p
	}
	shown := []J{}
	for _, definition := range k.table(s.Directory).All() {
		shown = append(shown, k.show(s.Directory, definition))
	}
	reply(r.RequestCtx, map[string][]J{k.noun + "s": shown})
	return nil
}

func (k *roster[ID, T, J]) get(s *Server, r *request) *problem {
	if p := s.current(r); p != nil {
		return p
	}
	found, p := k.named(s, r.name)
	if p == nil {
		reply(r.RequestCtx, k.show(s.Directory, found))
	}
	return p
}

func (k *roster[ID, T, J]) add(s *Server, r *request) *problem {
	given, p := r.patch()
	if p != nil {
		return p
	}
	whole := maps.Clone(given)
	var name msg.Name
	if p := given.take("name", required(nameInto(&name))); p != nil {
		return p
	}
	return k.revise(s, r, name.String(), whole, func() (next T, _ *problem) {
		table := k.table(s.Directory)
		number := ID(len(table.All()) + 1)
		if old := table.ByName(name.String()); old != nil {
			if !k.isRevoked(old) {
				return next, conflict("name_taken", "there is already a %s %q; change it, or choose another name", k.noun, name)
			}
			number = k.number(old)
		}
		next = k.fresh(number, name)
		p := given.apply(k.setters(s.Directory, &next))
		return next, p
	})
}

func (k *roster[ID, T, J]) change(s *Server, r *request) *problem {
	given, p := r.patch()
	if p != nil {
		return p
	}
	if len(given) == 0 {
		return malformed("the body names no field to change")
	}
	return k.revise(s, r, r.name, given, func() (next T, _ *problem) {
		old, p := k.named(s, r.name)
		if p != nil {
			return next, p
		}
		if k.isRevoked(old) {
			return next, conflict("revoked", "the %s %q has been revoked; add it again", k.noun, r.name)
		}
		next = *old
		p = given.apply(k.setters(s.Directory, &next))
		return next, p
	})
}

func (k *roster[ID, T, J]) remove(s *Server, r *request) *problem {
	if _, p := r.body(); p != nil {
		return p
	}
	return k.revise(s, r, r.name, nil, func() (next T, _ *problem) {
		old, p := k.named(s, r.name)
		if p == nil {
			next = *old
			k.revoke(&next)
		}
		return next, p
	})
}

type definedJSON struct {
	Name      string `json:"name"`
	Cancelled int    `json:"orders_cancelled"`
}

// revise journals the definition that draft makes. It calls draft only for a request
// that has not been answered, so a resent one is not checked against its own effect.
func (k *roster[ID, T, J]) revise(s *Server, r *request, name string, given patch, draft func() (T, *problem)) (p *problem) {
	var then sequel[T]
	if k.sequel != nil {
		if then, p = k.sequel(s.Directory, given); p != nil {
			return p
		}
	}
	content := given.fields()
	s.Directory.Revising.Lock()
	defer s.Directory.Revising.Unlock()
	a, p := s.write(r, func(b *msg.Commands) *problem {
		if p := s.current(r); p != nil {
			return p
		}
		next, p := draft()
		if p != nil {
			return p
		}
		return k.define(s.Directory, r, &next, b)
	}, content)
	if p == nil && then != nil {
		r.step++ // a resent request finishes whichever of the two is left
		_, p = s.write(r, func(b *msg.Commands) *problem {
			then(r, k.table(s.Directory).ByName(name), b)
			return nil
		}, content)
	}
	if p == nil {
		reply(r.RequestCtx, definedJSON{name, a.cancelled})
	}
	return p
}
