package config

import "github.com/outcry/outcry/internal/msg"

// A Firm is one entry of [[firms]].
type Firm struct {
	Name  string
	Group string // firms of one group are affiliates; "" is no group

	Eligible       bool // as a contract participant
	Suspended      bool
	VenueAgreement bool     // it has signed the one for uncleared products
	Agreements     []string // the firms with which it has a master agreement
	Adviser        bool     // it may add up customers to make a block
	MayBunch       bool

	LEI      string
	Entity   msg.Entity
	USPerson bool
}

func (f *Firm) keys(d *decoder) []key {
	return []key{
		required("name", d.define(firmKind, &f.Name)),
		optional("group", name(&f.Group)),
		optional("eligible", boolean(&f.Eligible)),
		optional("suspended", boolean(&f.Suspended)),
		optional("venue_agreement", boolean(&f.VenueAgreement)),
		optional("agreements", d.nameList(firmKind, &f.Agreements, `list one or more firms, such as ["ALPHA", "BETA"], or leave it out`)),
		optional("adviser", boolean(&f.Adviser)),
		optional("may_bunch", boolean(&f.MayBunch)),
		optional("lei", d.lei(&f.LEI)),
		optional("entity", choice(&f.Entity, entityNames)),
		optional("us_person", boolean(&f.USPerson)),
	}
}

func (d *decoder) readFirm(t *value) error {
	f := Firm{Eligible: true, VenueAgreement: true}
	if err := readTable(t, f.keys(d)); err != nil {
		return err
	}
	d.file.Firms = append(d.file.Firms, f)
	return nil
}
