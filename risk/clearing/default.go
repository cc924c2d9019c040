package clearing

import "github.com/shopspring/decimal"

// ByTranche holds an amount for each class of products in the guaranty fund.
type ByTranche map[string]Money

// A Default is a member's loss, and everything that may meet it. No amount is negative.
type Default struct {
	Loss         ByTranche `json:"loss"`
	CustomerLoss ByTranche `json:"customer_loss"` // besides Loss, on its customers' positions
	Defaulter    Assets    `json:"defaulter"`
	ReserveFund  Money     `json:"reserve_fund"`
	Members      []Member  `json:"members"` // all but the defaulter; of equal remainders, the earlier gives the odd cent

	// The exchange's surplus is used only if that is approved, and the defaulter cleared the exchange's own products.
	Surplus            Money `json:"surplus"`
	SurplusApproved    bool  `json:"surplus_approved"`
	ClearedOwnProducts bool  `json:"cleared_own_products"`

	// The caps on assessments, as multiples of a deposit requirement: for one default, and over a cooling-off period.
	AssessmentCap decimal.Decimal `json:"assessment_cap"`
	CoolingOffCap decimal.Decimal `json:"cooling_off_cap"`
}

// Assets are the defaulter's own, and its customers'.
type Assets struct {
	Excess        Money `json:"excess"`
	Deposit       Money `json:"deposit"`
	Margin        Money `json:"margin"`
	Other         Money `json:"other_assets"`
	CustomerFunds Money `json:"customer_funds"` // these meet only CustomerLoss
}

// A Member is one that has not defaulted.
type Member struct {
	Name         string    `json:"name"`
	Deposits     ByTranche `json:"deposits"`
	Requirements ByTranche `json:"requirements"` // a tranche that is left out requires what is on deposit
	// It has been assessed so much for other defaults in the cooling-off period, and for this one.
	AssessedEarlier ByTranche `json:"assessed_earlier"`
	AssessedSoFar   ByTranche `json:"assessed_so_far"`
	Contribution    Money     `json:"contribution"`
	Gains           []Gain    `json:"gains"`       // of variation, on the days of haircuts
	FinalGains      []Gain    `json:"final_gains"` // at the termination of all contracts
}

// A Gain is one account's. House and customer gains are never netted.
type Gain struct {
	Account  string `json:"account"`
	Customer bool   `json:"customer"`
	Amount   Money  `json:"amount"`
}

// A Layer is one source of money.
type Layer string

// The layers, in the order of their use. Credit lines meet no loss, but are repaid from recoveries.
const (
	CustomerFunds    Layer = "customer_funds"
	DefaulterExcess  Layer = "defaulter_excess"
	DefaulterDeposit Layer = "defaulter_deposit"
	DefaulterMargin  Layer = "defaulter_margin"
	DefaulterOther   Layer = "defaulter_other_assets"
	ReserveFund      Layer = "reserve_fund"
	Deposits         Layer = "deposits"
	OtherDeposits    Layer = "other_deposits"
	Surplus          Layer = "surplus"
	Assessments      Layer = "assessments"
	OtherAssessments Layer = "other_assessments"
	Contributions    Layer = "contributions"
	Haircuts         Layer = "haircuts"
	Termination      Layer = "termination"
	CreditLines      Layer = "credit_lines"
)

// A Draw is money taken from one source, or returned to it.
type Draw struct {
	Layer    Layer  `json:"layer"`
	Member   string `json:"member,omitempty"`
	Tranche  string `json:"tranche,omitempty"` // of a deposit or an assessment
	Account  string `json:"account,omitempty"` // of a haircut
	Customer bool   `json:"customer,omitempty"`
	Amount   Money  `json:"amount"`
}
