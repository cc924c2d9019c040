package venue_test

import "testing"

// hardRuleCases must each come up, or the flows with rules prove little.
var hardRuleCases = []string{
	"closed then pre_open", "closed then open", "pre_open then open", "open then closed", "open then halted", "halted then open",
	"halted then closed", "open then expired", "pre_open then expired", "expired then open", "open then work_up", "work_up then open",
	"work_up then continuing", "work_up then closed", "work_up then halted", "continuing then open", "continuing then closed",

	"book trade halts", "book trade of a spread", "book trade below zero", "leg trade below zero", "leg trade in work_up",
	"auction trade in open", "auction trade halts", "auction trade of a spread", "auction trade below zero",
	"work_up trade in work_up", "work_up trade in continuing", "work_up trade of a spread", "work_up trade below zero",
	"an order is triggered in open", "an order is triggered in work_up", "an order is triggered in continuing",
	"a hidden order is changed, keeping its place: true", "a hidden order is changed, keeping its place: false",
	"a session order is cancelled self_trade", "a session order is cancelled expired", "a session order is cancelled price_limit",
	"a session order is cancelled position_limit", "a session order is cancelled halt", "a session order is cancelled close",
	"an order passes the net limit by closing a position", "an incoming quote trips",

	"NewCross Traded", "NewCross Triggered", "NewCross cancelled cross", "CancelOrder cancelled cross", "Tick Triggered", "NewOrder PositionAlert",
	"Tick cancelled close", "Tick cancelled expired", "Tick cancelled contract_expired", "Tick cancelled price_limit", "Tick cancelled self_trade",
	"Tick cancelled position_limit", "Tick cancelled no_room", "Tick cancelled risk", "Restart cancelled close", "Restart cancelled restart", "NewOrder cancelled halt",
	"SetHalt cancelled halt", "SetPriceLimits cancelled price_limit", "SetPositionLimits cancelled position_limit", "Restrict cancelled position_limit",
	"SetAllowances cancelled position_limit", "SetGuarantee cancelled ineligible", "DefineFirm cancelled ineligible",
	"DefineAccount cancelled position_limit", "SetExchangeRate cancelled credit_cut", "DefineContract cancelled disabled",

	"refused closed", "refused halted", "refused contract_expired", "refused not_in_auction", "refused in_work_up", "refused tif_not_allowed",
	"refused already_expired", "refused price_band", "refused daily_limit", "refused position_limit", "refused primary_limit", "refused closing_only",
	"refused not_eligible", "refused suspended", "refused no_guarantee", "refused no_agreement", "refused product_not_allowed", "refused allowance",
	"refused max_open_orders", "refused no_exchange_rate", "refused no_reference", "refused same_owner", "refused in_cross", "refused credit_limit",
	"refused orders_full", "refused levels_full", "refused positions_full",
}

func TestNoRuleOrLimitIsEverBroken(t *testing.T) {
	reached := map[string]int{}
	for seed := range *flows {
		auditFlow(t, seed, newRuledFlow, reached)
	}
	requireReached(t, reached, hardRuleCases)
}
