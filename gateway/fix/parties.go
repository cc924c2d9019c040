package fix

import (
	"math"
	"slices"

	"github.com/outcry/outcry/internal/msg"
)

// A partyRole is a value of PartyRole(452).
type partyRole uint8

const (
	rolePrincipal  partyRole = 1  // executing firm
	roleRequester  partyRole = 13 // order origination firm
	roleContra     partyRole = 17
	roleRepository partyRole = 34 // regulatory body
	roleQuoter     partyRole = 35 // liquidity provider
)

// A party is one entry of NoPartyIDs(453). One with no name is left out.
type party struct {
	name   string
	role   partyRole
	status string
}

func (l *Ledger) firmAs(role partyRole, id msg.FirmID) party {
	return party{name: l.names.FirmName(id), role: role}
}

func (b *body) parties(all ...party) {
	const proprietary, regulatoryStatus = 'D', 13 // PartyIDSource, PartySubIDType
	named := 0
	for _, p := range all {
		named += min(1, len(p.name))
	}
	if named > 0 {
		b.count(tagNoPartyIDs, named)
	}
	for _, p := range all {
		if p.name == "" {
			continue
		}
		b.text(tagPartyID, p.name)
		b.char(tagPartyIDSource, proprietary)
		b.whole(tagPartyRole, uint64(p.role))
		if p.status != "" {
			b.count(tagNoPartySubIDs, 1)
			b.text(tagPartySubID, p.status)
			b.whole(tagPartySubIDType, regulatoryStatus)
		}
	}
}

// swapParties writes a trade's principal with whether it reports, the other principal unless that is 0, and the repository.
func (l *Ledger) swapParties(b *body, principal, counterparty msg.FirmID, reports msg.Bool) {
	own := l.firmAs(rolePrincipal, principal)
	if own.status = "non_reporting"; reports != msg.BoolFalse {
		own.status = "reporting"
	}
	b.parties(own, l.firmAs(roleContra, counterparty), party{name: l.names.Venue().Repository.String(), role: roleRepository})
}

func (l *Ledger) swapID(b *body, trade msg.TradeID) {
	*b = append(l.names.Venue().AppendSwapID(b.key(tagComplianceID), trade), soh)
}

// confirmFill adds to an ExecutionReport what makes a fill a confirmation. A spread's are its legs'.
func (l *Ledger) confirmFill(b *body, event msg.Message) {
	if event.Template() == msg.FilledID && !l.inSpread(event.Filled()) {
		e := event.Filled()
		l.swapParties(b, e.Principal, 0, e.Reports)
		l.swapID(b, e.Trade)
	}
}

// firmsNamed reads the entries of NoPartyIDs that have one of some roles, or none.
func (c *connection) firmsNamed(entries []fields, roles ...partyRole) (firms []msg.OpenDealFirm, unknown string) {
	for _, entry := range entries {
		if role := partyRole(entry.whole(tagPartyRole, math.MaxUint8)); role != 0 && !slices.Contains(roles, role) {
			continue
		}
		if f := c.Directory.Firms.ByName(entry.name(tagPartyID)); f != nil {
			firms = append(firms, msg.OpenDealFirm{Firm: f.Firm})
		} else {
			unknown = entry.name(tagPartyID)
		}
	}
	return firms, unknown
}
