package rest

import (
	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
)

type firmJSON struct {
	Name           string `json:"name"`
	Group          string `json:"group,omitempty"`
	Eligible       bool   `json:"eligible"`
	VenueAgreement bool   `json:"venue_agreement"`
	Suspended      bool   `json:"suspended"`

	Agreements []string   `json:"agreements,omitempty"`
	Adviser    msg.Bool   `json:"adviser,omitzero"`
	MayBunch   msg.Bool   `json:"may_bunch,omitzero"`
	LEI        msg.LEI    `json:"lei,omitzero"`
	Entity     msg.Entity `json:"entity,omitzero"`
	USPerson   msg.Bool   `json:"us_person,omitzero"`
}

var firmRoster = &roster[msg.FirmID, directory.Firm, firmJSON]{
	noun:   "firm",
	table:  func(d *directory.Directory) *directory.Table[msg.FirmID, directory.Firm] { return &d.Firms },
	show:   showFirm,
	fresh:  func(id msg.FirmID, name msg.Name) directory.Firm { return directory.Firm{Firm: id, Name: name} },
	number: func(f *directory.Firm) msg.FirmID { return f.Firm },
	setters: func(_ *directory.Directory, f *directory.Firm) []setter {
		return []setter{
			{"group", nameInto(&f.Affiliation)},
			{"eligible", flagInto(&f.Ineligible, true)},
			{"venue_agreement", flagInto(&f.NoAgreement, true)},
			{"suspended", flagInto(&f.Suspended, false)},
			{"agreements", func(any) error { return nil }}, // agreementsOf reads them
			{"adviser", flagInto(&f.Adviser, false)},
			{"may_bunch", flagInto(&f.MayBunch, false)},
			{"lei", into(&f.LEI, parseLEI)},
			{"entity", choiceInto(&f.Entity, msg.EntityOther, msg.EntityDealer, msg.EntityMajorParticipant, msg.EntityFinancial, msg.EntityOther)},
			{"us_person", flagInto(&f.USPerson, false)},
		}
	},
	define: func(_ *directory.Directory, r *request, f *directory.Firm, b *msg.Commands) *problem {
		*b.DefineFirm(r.party()) = *f
		return nil
	},
	sequel: agreementsOf,
}

func showFirm(d *directory.Directory, f *directory.Firm) firmJSON {
	shown := firmJSON{
		Name: f.Name.String(), Group: f.Affiliation.String(), Eligible: f.Ineligible == msg.BoolFalse, VenueAgreement: f.NoAgreement == msg.BoolFalse,
		Suspended: f.Suspended != msg.BoolFalse, Adviser: f.Adviser, MayBunch: f.MayBunch, LEI: f.LEI, Entity: f.Entity, USPerson: f.USPerson,
	}
	for _, other := range d.Agreements(f.Firm) {
		shown.Agreements = append(shown.Agreements, d.FirmName(other.Firm))
	}
	return shown
}

func parseLEI(value any) (msg.LEI, error) {
	text, err := config.ParseLEI(wordOf(value))
	return msg.LEIOf(text), err
}

// agreementsOf reads a firm's agreements, which the venue takes in a command of their own.
func agreementsOf(d *directory.Directory, given patch) (sequel[directory.Firm], *problem) {
	const field = "agreements"
	value, named := given[field]
	if !named {
		return nil, nil
	}
	var others []msg.SetAgreementsFirm
	p := patch{field: value}.take(field, listInto(&others, config.MaxListed, func(value any) (other msg.SetAgreementsFirm, _ error) {
		err := required(firmInto(&other.Firm, d))(value)
		return other, err
	}))
	return func(r *request, f *directory.Firm, b *msg.Commands) { b.SetAgreements(r.party(), others).Firm = f.Firm }, p
}
