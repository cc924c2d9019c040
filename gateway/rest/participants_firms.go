package rest

import (
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
)

type firmJSON struct {
	Name           string `json:"name"`
	Group          string `json:"group,omitempty"`
	Eligible       bool   `json:"eligible"`
	VenueAgreement bool   `json:"venue_agreement"`
	Suspended      bool   `json:"suspended"`
}

var firmRoster = &roster[msg.FirmID, directory.Firm, firmJSON]{
	noun:  "firm",
	table: func(d *directory.Directory) *directory.Table[msg.FirmID, directory.Firm] { return &d.Firms },
	show: func(_ *directory.Directory, f *directory.Firm) firmJSON {
		return firmJSON{f.Name.String(), f.Affiliation.String(), f.Ineligible == msg.BoolFalse, f.NoAgreement == msg.BoolFalse, f.Suspended != msg.BoolFalse}
	},
	fresh:  func(id msg.FirmID, name msg.Name) directory.Firm { return directory.Firm{Firm: id, Name: name} },
	number: func(f *directory.Firm) msg.FirmID { return f.Firm },
	setters: func(_ *directory.Directory, f *directory.Firm) []setter {
		return []setter{
			{"group", nameInto(&f.Affiliation)},
			{"eligible", flagInto(&f.Ineligible, true)},
			{"venue_agreement", flagInto(&f.NoAgreement, true)},
			{"suspended", flagInto(&f.Suspended, false)},
		}
	},
	define: func(_ *directory.Directory, r *request, f *directory.Firm, b *msg.Commands) *problem {
		*b.DefineFirm(r.party()) = *f
		return nil
	},
}

// firmName returns "" for no firm.
func firmName(d *directory.Directory, id msg.FirmID) string {
	if f := d.Firms.ByID(id); f != nil {
		return f.Name.String()
	}
	return ""
}
