package report

import (
	"fmt"
	"slices"

	"github.com/outcry/outcry/internal/blotter"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/textfile"
)

// A Filter narrows a report. Its zero value lets everything through.
type Filter struct {
	From, To msg.Date // both included; 0 is open
	Firm     string
	Contract string // a symbol, or a product's name
}

// check comes last, since a name may be defined anywhere in the journal.
func (f *Filter) check(names *directory.Directory) error {
	switch {
	case f.Firm != "" && names.Firms.ByName(f.Firm) == nil:
		return fmt.Errorf("the journal has no firm %s", textfile.Quote(f.Firm))
	case f.Contract != "" && names.Contracts.ByName(f.Contract) == nil && names.Products.ByName(f.Contract) == nil:
		return fmt.Errorf("the journal has no contract or product %s", textfile.Quote(f.Contract))
	}
	return nil
}

func (j *job) wantsDate(d msg.Date) bool {
	return j.From == 0 && j.To == 0 || d != 0 && d >= j.From && (j.To == 0 || d <= j.To)
}

func (j *job) wantsFirm(involved ...msg.FirmID) bool {
	if j.Firm == "" {
		return true
	}
	f := j.names.Firms.ByName(j.Firm)
	return f != nil && slices.Contains(involved, f.Firm)
}

// wantsAccount takes an account for its own firm, its clearing firm or settlement agent, and its prime broker.
func (j *job) wantsAccount(a *directory.Account) bool {
	return j.wantsFirm(a.Firm, a.ClearingFirm, a.SettlementAgent, a.PrimeBroker)
}

func (j *job) wantsContract(c *directory.Contract) bool {
	if j.Contract == "" || c == nil {
		return j.Contract == ""
	}
	named := j.names.Contracts.ByName(j.Contract)
	return named != nil && named.Contract == c.Contract || j.wantsProduct(c.Product)
}

func (j *job) wantsProduct(id msg.ProductID) bool {
	p := j.names.Products.ByName(j.Contract)
	return j.Contract == "" || p != nil && p.Product == id
}

func (j *job) wantsTrade(t *blotter.Trade) bool {
	b, s := &t.Buyer, &t.Seller
	return j.wantsFirm(b.Firm, b.ClearingFirm, b.SettlementAgent, b.Principal, s.Firm, s.ClearingFirm, s.SettlementAgent, s.Principal) &&
		j.wantsContract(j.names.Contracts.ByID(t.Contract))
}
