package appliance

import (
	"fmt"
	"maps"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/risk"
	"github.com/outcry/outcry/tuning"
)

// Load journals the venue file without moving the venue's clock. With no time
// there are no listings and no schedules, so hours are not applied.
func (a *Appliance) Load() error { return a.LoadAt(0) }

// LoadAt journals the venue file with the listings and schedules of an instant, to which it may move the venue's clock.
func (a *Appliance) LoadAt(at msg.Time) error {
	a.loading.Lock()
	defer a.loading.Unlock()
	changes, err := a.planLoad(at)
	if err != nil {
		return err
	}
	return a.load(changes, at)
}

// planLoad returns the changes to journal, unless they would give two users one secret or log-in.
func (a *Appliance) planLoad(at msg.Time) ([]msg.Message, error) {
	changes, err := a.differences(at)
	if err != nil {
		return nil, err
	}
	return changes, a.image.checkCredentials(changes, a.Directory)
}

// differences lists what differs between the venue file and the file as last loaded.
// Comparing with that, not with the venue's state, is what keeps a restart from
// undoing a limit pushed during the day.
func (a *Appliance) differences(at msg.Time) (changes []msg.Message, _ error) {
	wanted, err := define(a.host.File, a.Directory, at)
	if err != nil {
		return nil, err
	}
	a.host.warn(wanted.shortfall())
	a.image.mu.Lock()
	defer a.image.mu.Unlock()
	left := maps.Clone(a.image.fromFile)
	// Credit limits rise and charges fall first, so that no order is cancelled
	// for a state that is neither the old file's nor the new one's.
	var first []msg.Message
	resent := map[definition]bool{}
	for c := range wanted.commands.Run.All() {
		m := c.Message()
		switch before, known := left[definitionOf(m)]; {
		case known && unchanged(before, m) && !resent[definitionOf(m)]:
		case known && m.Template() == msg.SetCreditLimitID && raises(before.SetCreditLimit(), m.SetCreditLimit()),
			known && m.Template() == msg.DefineContractID && cheapens(before.DefineContract(), m.DefineContract()):
			first = append(first, m)
		default:
			changes = append(changes, m)
			if m.Template() == msg.DefineAccountID {
				// The venue drops an account's allowances with its prime broker, so the file's must follow again.
				id := m.DefineAccount().Account
				if is := a.Directory.Accounts.ByID(id); is != nil && is.PrimeBroker != m.DefineAccount().PrimeBroker {
					resent[definition{msg.SetAllowancesID, uint32(id)}] = true
				}
			}
		}
		delete(left, definitionOf(m))
	}
	// Contracts are delisted before their product's hours go, or it would open for a moment.
	for _, was := range left.inOrder() {
		if m := disabled(was); !m.Same(was) {
			changes = append(changes, m)
		}
	}
	return append(first, changes...), nil
}

// unchanged goes by the names of an account's owner and controller. Their numbers are
// forgotten, and given afresh, once an operator has moved every account to others.
func unchanged(before, m msg.Message) bool {
	if m.Template() != msg.DefineAccountID {
		return before.Same(m)
	}
	was, is := *before.DefineAccount(), m.DefineAccount()
	was.Owner, was.Controller = is.Owner, is.Controller
	return was == *is
}

func raises(from, to *msg.SetCreditLimit) bool {
	return to.Credit > from.Credit || to.Credit == from.Credit && risk.Amount(from.Limit).Less(risk.Amount(to.Limit))
}

// cheapens reports whether a contract's orders will hold less credit. One that moves
// to another product must keep its turn, since new products are numbered in order.
func cheapens(from, to *msg.DefineContract) bool {
	weight := func(c *msg.DefineContract) decimal.Decimal {
		size, rate := c.ContractSize, c.MarginRate
		return decimal.New(size.Mantissa, int32(size.Exponent)).Mul(decimal.New(rate.Mantissa, int32(rate.Exponent)))
	}
	return to.Product == from.Product && weight(to).LessThan(weight(from))
}

// disabled returns the definition that stands for one taken out of the file.
func disabled(was msg.Message) msg.Message {
	var b msg.Commands
	switch was.Template() {
	case msg.DefineContractID:
		m := b.DefineContract(theFile)
		*m = *was.DefineContract()
		m.Disabled = msg.BoolTrue
	case msg.DefineAccountID:
		m := b.DefineAccount(theFile)
		*m = *was.DefineAccount()
		m.Disabled = msg.BoolTrue
	case msg.DefineUserID:
		u := was.DefineUser()
		*b.DefineUser(theFile, nil, nil) = msg.DefineUser{User: u.User, Firm: u.Firm, Name: u.Name, Role: msg.RoleDisabled}
	case msg.SetHoursID:
		*b.SetHours(theFile, nil) = msg.SetHours{Product: was.SetHours().Product, AlwaysOpen: msg.BoolTrue}
	case msg.SetPriceLimitsID:
		b.SetPriceLimits(theFile).Product = was.SetPriceLimits().Product
	case msg.SetPositionLimitsID:
		b.SetPositionLimits(theFile).Product = was.SetPositionLimits().Product
	case msg.SetAllowancesID:
		b.SetAllowances(theFile, nil).Account = was.SetAllowances().Account
	case msg.ApproveDeliveryID:
		b.ApproveDelivery(theFile).Account = was.ApproveDelivery().Account
	case msg.SetAgreementsID:
		b.SetAgreements(theFile, nil).Firm = was.SetAgreements().Firm
	default:
		return was
	}
	return b.Run.First().Message()
}

// load journals changes, with the schedules that are then due.
func (a *Appliance) load(changes []msg.Message, at msg.Time) error {
	if changes = a.withSchedules(changes, at); len(changes) == 0 {
		return nil
	}
	a.image.mu.Lock()
	a.image.refusal = nil
	a.image.mu.Unlock()
	var last sequencer.Ticket
	commands := msg.Commands{Time: at}
	for _, m := range changes {
		commands.Reset()
		commands.Append(theFile, m)
		if kept := a.image.upheld(m); kept != nil {
			commands.Append(msg.Party{}, kept)
		}
		var err error
		if last, err = a.Submit(&commands, tuning.Now()); err != nil {
			return err
		}
	}
	if err := a.Await(last); err != nil {
		return err
	}
	a.image.mu.Lock()
	defer a.image.mu.Unlock()
	if e := a.image.refusal; e != nil {
		return fmt.Errorf("the venue file cannot be applied: %v was refused: %s", e.RefusedTemplate, e.Reason.Meaning())
	}
	return nil
}
