package venue_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"testing"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/snap"
	"github.com/outcry/outcry/internal/venue"
)

func (r *rig) save() []byte {
	var b bytes.Buffer
	if err := snap.Save(&b, r.State); err != nil {
		r.t.Fatal(err)
	}
	return b.Bytes()
}

// reloaded closes a rig, and returns one with its state and another seed.
func (r *rig) reloaded(seed uint64) *rig {
	defer r.close()
	next := newRig(r.t, seed)
	if err := snap.Load(bytes.NewReader(r.save()), next.State); err != nil {
		r.t.Fatal(err)
	}
	return next
}

// view is the answer to every query, since the hash cannot show what was never saved.
func (r *rig) view() string {
	limits, inUse := r.Usage()
	all := []any{limits, inUse, r.Due(), r.LargePositions(make([]venue.LargePosition, 0, 64))}
	padded := []any{r.Product(1), r.Product(2), r.ExchangeRates(make([]msg.SetExchangeRate, 0, 4))}
	for id := range msg.AccountID(inUse.Accounts) {
		credit, holdings := r.account(id + 1)
		protections := make([]venue.ProtectionStatus, 3)
		r.Protections(protections, id+1)
		padded = append(padded, r.Standing(id+1))
		all = append(all, credit, holdings, protections, r.Blocks(id+1), r.LiveOrders(make([]venue.NamedOrder, 0, 64), id+1, 0))
	}
	for id := range msg.ContractID(inUse.Contracts) {
		state, prices := r.Contract(id + 1)
		all, padded = append(all, r.depth(id+1, msg.SideBuy), r.depth(id+1, msg.SideSell)), append(padded, state, prices)
	}
	fields, err := json.Marshal(padded) // a message's padding is not saved
	if err != nil {
		r.t.Fatal(err)
	}
	return fmt.Sprint(all...) + string(fields)
}

// redefine writes one of the definitions that the other properties' models do not follow.
func (f *flow) redefine() {
	switch f.IntN(5) {
	case 0:
		*f.out.SetLimits(itself) = msg.SetLimits{
			Orders: 1 + f.Uint32N(12), Levels: 1 + f.Uint32N(12), Contracts: 1 + f.Uint32N(4),
			Accounts: 1 + f.Uint32N(8), Positions: 1 + f.Uint32N(16), Protections: f.Uint32N(4),
		}
	case 1:
		*f.out.DefineUser(itself, []msg.DefineUserAccount{{Account: f.account()}, {Account: 2}, {Account: 1}}, nil) = msg.DefineUser{
			User: pick(f, flowTrader, flowKeeper), Firm: 1, Role: msg.RoleTrader, Narrowed: msg.BoolOf(f.oneIn(2)), KeepsOrders: msg.BoolOf(f.oneIn(2)),
		}
	case 2, 3:
		*f.out.DefineAccount(itself) = msg.DefineAccount{
			Account: msg.AccountID(3 + f.IntN(6)), Firm: pick[msg.FirmID](f, 1, 1, 1, 2), Name: msg.NameOf("moved"),
			CTI: msg.CTI(f.IntN(5)), Origin: pick(f, msg.OriginHouse, msg.OriginCustomer), Disabled: msg.BoolOf(f.oneIn(4)),
		}
	default:
		*f.out.DefineContract(itself) = msg.DefineContract{
			Contract: pick[msg.ContractID](f, 1, 4), Product: f.product(), Tick: one, Lot: one, ContractSize: one, MinPrice: -25, Disabled: msg.BoolOf(f.oneIn(4)),
		}
	}
}

func TestAVenueSavedAndLoadedAgainAndAgainGivesTheSameEvents(t *testing.T) {
	reached := map[string]int{}
	for seed := range *flows / 3 {
		reloadFlow(t, seed, newFlow, reached)
	}
	requireReached(t, reached, []string{
		"NewOrder Triggered", "NewOrder Repeated", "NewOrder ProtectionTripped", "NewDay OrderShown", "MassQuote cancelled requoted",
		"refused protection", "refused kill_switch", "refused credit_limit", "refused stop_reached", "refused duplicate_id", "huge trade",
		"SetCreditLimit cancelled credit_cut", "CloseSession cancelled disconnect", "DefineUser cancelled disabled",
		"over Orders", "over Levels", "over Contracts", "over Accounts", "over Positions", "over Protections",
	})
}

func TestASnapshotTakenInAnyStateOfTheMarketContinuesIdentically(t *testing.T) {
	reached := map[string]int{}
	for seed := range *flows / 4 {
		reloadFlow(t, seed, func(seed uint64, out *msg.Commands) *flow {
			f := newRuledFlow(seed, out)
			f.extreme = seed%4 == 0
			return f
		}, reached)
	}
	requireReached(t, reached, []string{
		"saved in closed", "saved in pre_open", "saved in halted", "saved in work_up", "saved in continuing", "saved in expired",
		"saved with a collected order", "saved with a collected order in a halt", "saved with a session's order", "saved with a session's iceberg",
		"saved with a cross", "saved with a GTD order", "saved with a spread order", "over Orders", "over Positions",
	})
}

// noteSaved counts what a snapshot has to carry.
func (r *rig) noteSaved(reached map[string]int) {
	l, used := r.Usage()
	for id := range msg.ContractID(used.Contracts) {
		state, _ := r.Contract(id + 1)
		reached[fmt.Sprint("saved in ", state.State)]++
	}
	note := func(cases map[string]bool, prefix string) {
		for name, so := range cases {
			reached[prefix+name] += int(msg.BoolOf(so))
		}
	}
	note(map[string]bool{
		"Orders": used.Orders > l.Orders, "Levels": used.Levels > l.Levels, "Contracts": used.Contracts > l.Contracts,
		"Accounts": used.Accounts > l.Accounts, "Positions": used.Positions > l.Positions, "Protections": used.Protections > l.Protections,
	}, "over ")
	for id := range msg.AccountID(used.Accounts) {
		for _, o := range r.LiveOrders(make([]venue.NamedOrder, 0, 64), id+1, 0) {
			state, _ := r.Contract(o.Contract)
			hidden := o.Slice != 0
			note(map[string]bool{
				"a collected order": hidden && state.State == msg.StatePreOpen, "a collected order in a halt": hidden && state.State == msg.StateHalted,
				"a session's order": hidden && inWorkUp(&state), "a session's iceberg": hidden && inWorkUp(&state) && o.Slice < o.Qty,
				"a cross": hidden && state.State == msg.StateOpen, "a GTD order": o.Expires != 0, "a spread order": lineUp[o.Contract].Near != 0,
			}, "saved with ")
		}
	}
}

// Only the steady venue is sent ticks, which also shows that a timer does the same however late it fires.
func reloadFlow(t *testing.T, seed uint64, source flowSource, reached map[string]int) {
	steady, restless := newRig(t, seed), newRig(t, seed).reloaded(seed)
	defer func() { steady.close(); restless.close() }()
	f := source(seed, &steady.next)
	f.open()
	for step := range flowSteps {
		if seed%2 == 1 && f.oneIn(30) {
			f.redefine()
		} else {
			f.step()
		}
		command := steady.next.Run.First().Message()
		got, want := restless.apply(steady.next.Run), steady.applyEach(steady.ticked)
		if !sameEvents(got, want) {
			t.Fatalf("seed %d, step %d: %s gave\n%s\nwant\n%s", seed, step, show(command), showAll(got), showAll(want))
		}
		for _, e := range want {
			reached[caseOf(command, e.Message())]++
		}
		if !f.oneIn(25) {
			continue
		}
		if restless = restless.reloaded(f.Uint64()); restless.Hash() != steady.Hash() || restless.view() != steady.view() {
			t.Fatalf("seed %d, step %d: loaded %v\n%s\nwant %v\n%s", seed, step, restless.Hash(), restless.view(), steady.Hash(), steady.view())
		}
		steady.noteSaved(reached)
	}
}

func TestAVenuesStateCutShortIsRefused(t *testing.T) {
	r := newRig(t, 1)
	defer r.close()
	f := newRuledFlow(2, &r.next)
	f.open()
	for range 200 {
		f.step()
	}
	r.send()
	whole := r.save()
	for n := 0; n < len(whole); n += 7 {
		into := newRig(t, 1)
		if snap.Load(bytes.NewReader(whole[:n]), into.State) == nil {
			t.Errorf("%d bytes of %d were loaded", n, len(whole))
		}
		into.close()
	}
}
