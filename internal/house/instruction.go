package house

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/textfile"
)

// BodyVersion is that of an Instruction as JSON, the body of a msg.Instruct.
const BodyVersion = 1

// Fields are an instruction's values, as they were typed.
type Fields map[string]string

// An Instruction is what a member, an agent or the operator asks of the house.
type Instruction struct {
	Kind   string   `json:"kind"`
	Fields Fields   `json:"fields,omitempty"`
	Sides  []Fields `json:"sides,omitempty"` // of trades sent in
}

// A Kind is one kind of instruction.
type Kind struct {
	Name   string
	Roles  []msg.Role
	fields string // those that it may have
	run    func(*House, *args) result
}

var (
	operator = []msg.Role{msg.RoleOperator}
	members  = []msg.Role{msg.RoleOperator, msg.RoleClearing}
	agents   = []msg.Role{msg.RoleOperator, msg.RoleAgent}
	keepers  = []msg.Role{msg.RoleOperator, msg.RoleClearing, msg.RoleAgent}
	holders  = []msg.Role{msg.RoleOperator, msg.RoleClearing, msg.RoleTrader}
	parties  = []msg.Role{msg.RoleOperator, msg.RoleClearing, msg.RoleAgent, msg.RoleTrader}
)

const aPosition = "account symbol member origin "

// Kinds is the one table of instructions, and of who may give them. Each checks whose business it is.
var Kinds = []Kind{
	{"cycle", operator, "name", (*House).extraCycle},
	{"price", operator, "symbol price", (*House).setPrice},
	{"deposit", agents, "member origin amount reference", (*House).deposit},
	{"withdraw", agents, "member origin amount reference", (*House).withdraw},
	{"agent-margin", agents, "account rate", (*House).agentMargin},
	{"file", members, "report member reference", (*House).file},
	{"waive", operator, "member miss why", (*House).waive},

	{"send", members, "", (*House).sendSides},
	{"retract", members, "id member", (*House).retract},
	{"accept", members, "trade", (*House).accept},
	{"give-up", members, "trade side to", (*House).giveUp},
	{"transfer", members, aPosition + "qty to instruction price", (*House).transfer},
	{"take", members, "offer", (*House).take},
	{"decline", members, "offer", (*House).decline},

	{"exercise", holders, aPosition + "qty", (*House).exercise},
	{"abandon", holders, aPosition + "qty", (*House).abandon},
	{"coins", members, aPosition + "qty reference", (*House).coins},
	{"notice", members, aPosition, (*House).notice},
	{"paid", keepers, "delivery reference", (*House).paid},
	{"delivered", members, "delivery reference", (*House).delivered},
	{"confirmations", agents, "delivery count reference", (*House).confirmations},
	{"dispute", parties, "delivery why", (*House).dispute},
	{"resolve", operator, "delivery why", (*House).resolve},
	{"fail", agents, "delivery side cost why", (*House).fail},
	{"fixing", operator, "product date price", (*House).fix},
	{"fork", operator, "symbol cash into price why", (*House).fork},

	{"guaranty", operator, "member tranche deposit requirement", (*House).guaranty},
	{"reserve", operator, "amount", (*House).reserve},
	{"waterfall", operator, "defaulter tranche other_assets surplus credit_lines", (*House).waterfall},
	{"contribute", members, "defaulter member amount", (*House).contribute},
	{"haircut", operator, "defaulter days", (*House).haircut},
	{"terminate", operator, "defaulter why", (*House).terminate},
	{"recover", operator, "defaulter amount", (*House).recovery},
}

// Fields returns the names of those that the kind may have.
func (k *Kind) Fields() []string { return strings.Fields(k.fields) }

// TakesSides reports whether the kind carries sides of outside trades, in place of fields.
func (k *Kind) TakesSides() bool { return k.fields == "" }

// A result is an instruction's, or a view's, as JSON.
type result = json.RawMessage

// resultOf takes this package's own types, all of which encode.
func resultOf[T any](value T) result {
	text, _ := json.Marshal(value)
	return text
}

func listed[T any](name string, rows []T) result {
	return resultOf(map[string][]T{name: append([]T{}, rows...)})
}

// A Refusal says why an instruction changed nothing.
type Refusal struct {
	Reason  string `json:"reason"`
	Message string `json:"message"`
}

// The reasons that are not about the state of the house.
const (
	malformed    = "malformed"
	notPermitted = "not_permitted"
)

// An Answer is a result or a refusal.
type Answer struct {
	Result  json.RawMessage
	Refusal *Refusal
}

// answers holds the latest, so that an instruction sent again gets its first answer.
type answers struct {
	ByKey map[msg.Digest]Answer
	Keys  []msg.Digest // oldest first
	Bytes int
}

func (a Answer) weight() int { return len(a.Result) + 256 }

func (k *answers) keep(key msg.Digest, a Answer) {
	const mostBytes = 32 << 20
	k.ByKey[key], k.Keys, k.Bytes = a, append(k.Keys, key), k.Bytes+a.weight()
	for ; k.Bytes > mostBytes; k.Keys = k.Keys[1:] {
		k.Bytes -= k.ByKey[k.Keys[0]].weight()
		delete(k.ByKey, k.Keys[0])
	}
}

// Answer returns what the house made of an instruction, unless that was long ago.
func (h *House) Answer(key msg.Digest) (a Answer, kept bool) {
	a, kept = h.Answers.ByKey[key]
	return a, kept
}

func (h *House) instruct(from msg.UserID, m *msg.Instruct, body []byte) {
	if _, repeated := h.Answers.ByKey[m.Key]; repeated {
		return
	}
	var given Instruction
	a := &args{h: h, by: h.user(from)}
	if m.BodyVersion != BodyVersion {
		h.alarm(fmt.Sprintf("the journal has a clearing instruction of version %d, which this Outcry cannot read; its figures are wrong from here on until it is upgraded", m.BodyVersion))
		a.refuse(malformed, "the instruction is of version %d, not %d", m.BodyVersion, BodyVersion)
	} else if err := json.Unmarshal(body, &given); err != nil {
		a.refuse(malformed, "the instruction cannot be read")
	}
	a.fields, a.sides = given.Fields, given.Sides
	done := h.run(given.Kind, a)
	h.Answers.keep(m.Key, Answer{done, a.refusal})
}

func (h *House) run(kind string, a *args) result {
	at := slices.IndexFunc(Kinds, func(k Kind) bool { return k.Name == kind })
	switch {
	case at < 0:
		return a.refuse(malformed, "there is no instruction %s", textfile.Quote(kind))
	case !h.Clears():
		return a.refuse("no_clearing", "the venue file has no [clearing]")
	}
	a.permit(slices.Contains(Kinds[at].Roles, a.by.Role))
	if a.only(Kinds[at].Fields()); a.refused() {
		return nil
	}
	return Kinds[at].run(h, a)
}

func (a *args) only(known []string) {
	for _, name := range slices.Sorted(maps.Keys(a.fields)) {
		if !slices.Contains(known, name) {
			a.refuse(malformed, "%s is not one of %s", textfile.Quote(name), strings.Join(known, ", "))
		}
	}
}
