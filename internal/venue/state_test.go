package venue_test

import (
	"bytes"
	"fmt"
	"slices"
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
	all := []any{limits, inUse}
	for id := range msg.AccountID(inUse.Accounts) {
		credit, holdings := r.account(id + 1)
		protections := make([]venue.ProtectionStatus, 3)
		r.Protections(protections, id+1)
		all = append(all, credit, holdings, protections, r.Blocks(id+1), r.LiveOrders(make([]venue.NamedOrder, 0, 64), id+1, 0))
	}
	for id := range msg.ContractID(inUse.Contracts) {
		all = append(all, r.depth(id+1, msg.SideBuy), r.depth(id+1, msg.SideSell))
	}
	return fmt.Sprint(all...)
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
	for seed := range *flows / 2 {
		reloadFlow(t, seed, reached)
	}
	for _, name := range []string{
		"NewOrder Triggered", "NewOrder Repeated", "NewOrder ProtectionTripped", "NewDay OrderShown", "MassQuote cancelled requoted",
		"refused protection", "refused kill_switch", "refused credit_limit", "refused stop_reached", "refused duplicate_id", "huge trade",
		"SetCreditLimit cancelled credit_cut", "CloseSession cancelled disconnect", "DefineUser cancelled disabled",
		"over Orders", "over Levels", "over Contracts", "over Accounts", "over Positions", "over Protections",
	} {
		if reached[name] == 0 {
			t.Errorf("no flow reached %q", name)
		}
	}
}

func reloadFlow(t *testing.T, seed uint64, reached map[string]int) {
	steady, restless := newRig(t, seed), newRig(t, seed).reloaded(seed)
	defer func() { steady.close(); restless.close() }()
	f := newFlow(seed, &steady.next)
	f.open()
	for step := range flowSteps {
		if seed%2 == 1 && f.oneIn(30) {
			f.redefine()
		} else {
			f.step()
		}
		command := steady.next.Run.First().Message()
		got, want := restless.apply(steady.next.Run), steady.send()
		if !slices.EqualFunc(got, want, func(x, y msg.Event) bool { return bytes.Equal(x, y) }) {
			t.Fatalf("seed %d, step %d: the events of %s differ", seed, step, show(command))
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
		l, used := steady.Usage()
		for name, over := range map[string]bool{
			"Orders": used.Orders > l.Orders, "Levels": used.Levels > l.Levels, "Contracts": used.Contracts > l.Contracts,
			"Accounts": used.Accounts > l.Accounts, "Positions": used.Positions > l.Positions, "Protections": used.Protections > l.Protections,
		} {
			if over {
				reached["over "+name]++
			}
		}
	}
}

func TestAVenuesStateCutShortIsRefused(t *testing.T) {
	r := newRig(t, 1)
	defer r.close()
	f := newFlow(2, &r.next)
	f.open()
	for range 200 {
		f.step()
	}
	r.send()
	whole := r.save()
	for n := 0; n < len(whole); n += 3 {
		into := newRig(t, 1)
		if snap.Load(bytes.NewReader(whole[:n]), into.State) == nil {
			t.Errorf("%d bytes of %d were loaded", n, len(whole))
		}
		into.close()
	}
}
