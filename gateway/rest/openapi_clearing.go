package rest

import (
	"github.com/outcry/outcry/internal/house"
	"github.com/outcry/outcry/internal/house/statement"
	"github.com/outcry/outcry/internal/openapi"
)

// A position is with its account's member and in its origin, unless an instruction says otherwise.
const positionTerms = "account! symbol! member origin"

var (
	deliveryList = listOf[house.DeliveryView]("deliveries")
	tradeRecords = listOf[statement.Trade]("trades")
)

// noted is the answer of an instruction that only repeats its fields.
func noted(*openapi.Catalog) openapi.Content { return asJSON(openapi.Map(anyText)) }

func clearingView(name, summary string, gives shape) operation {
	return operation{route: "GET " + clearingPath + name, summary: summary, gives: gives, also: []int{404}}
}

func instruction(name, summary, takes string, gives shape) operation {
	return operation{route: "POST " + clearingPath + name, summary: summary, takes: takes, gives: gives, also: []int{404, 410}}
}

var clearingOperations = []operation{
	{route: "GET /v1/clearing/statements/{cycle}", summary: "Read a cycle's statements", query: "format member origin.ledger", also: []int{500},
		gives: textOf(listOf[statement.Statement]("statements"), "text/csv", "text/html")},
	clearingView("cycles", "List the cycles of settlement", listOf[house.CycleView]("cycles")),
	clearingView("positions", "List the positions", listOf[house.PositionView]("positions")),
	clearingView("trades", "List the latest trade records", tradeRecords),
	clearingView("submissions", "List the trades that are cleared elsewhere", listOf[statement.Trade]("submissions")),
	clearingView("collateral", "List collateral, margin, calls and excess", listOf[house.LedgerView]("collateral")),
	clearingView("entries", "List the charges, credits and warnings that wait for the next statement", listOf[house.EntryView]("entries")),
	clearingView("unmatched", "List the sides that have not matched", listOf[house.SideView]("unmatched")),
	clearingView("offers", "List the give-ups and transfers on offer", listOf[house.OfferView]("offers")),
	clearingView("deliveries", "List the notices of delivery", deliveryList),
	clearingView("misses", "List the missed deadlines", listOf[house.MissView]("misses")),
	clearingView("fund", "Read the guaranty fund", one[house.FundView]),
	clearingView("defaults", "List the defaults", listOf[house.DefaultView]("defaults")),

	instruction("cycle", "Run an extra cycle", "name.cycle!", one[house.CycleView]),
	instruction("price", "Set a price for the house alone", "symbol! price!", noted),
	instruction("deposit", "Record a deposit of collateral", "amount! member origin.ledger reference", one[house.LedgerView]),
	instruction("withdraw", "Record a withdrawal of excess", "amount! member origin.ledger reference", one[house.LedgerView]),
	instruction("agent-margin", "Set the margin that an agent asks of an account", "account! rate.percent!", noted),
	instruction("file", "File a daily report", "report! member reference", noted),
	instruction("waive", "Waive a missed deadline", "member! miss! why!", one[house.MissView]),
	{route: "POST /v1/clearing/send", summary: "Send in sides of trades made elsewhere", query: "decimal dates", takes: "sides!", orFile: "text/csv",
		gives: listOf[house.SideView]("sides"), also: []int{404, 410}},
	instruction("retract", "Retract an unmatched side", "id.side! member", noted),
	instruction("accept", "Accept a trade that is cleared elsewhere", "trade.house!", tradeRecords),
	instruction("give-up", "Offer a trade to another account", "trade.house! to.account! side", one[house.OfferView]),
	instruction("transfer", "Offer a position to another account", positionTerms+" qty! to.account! instruction! price", one[house.OfferView]),
	instruction("take", "Take an offer", "offer!", one[house.OfferView]),
	instruction("decline", "Decline an offer, or take it back", "offer!", one[house.OfferView]),
	instruction("exercise", "Exercise options whatever their worth", positionTerms+" qty!", one[house.PositionView]),
	instruction("abandon", "Abandon options whatever their worth", positionTerms+" qty!", one[house.PositionView]),
	instruction("coins", "Record the coins at the depository, in all", positionTerms+" qty! reference", one[house.PositionView]),
	instruction("notice", "Give notice of delivery", positionTerms, one[house.PositionView]),
	instruction("paid", "Record a delivery's payment", "delivery! reference", deliveryList),
	instruction("delivered", "Record a future's delivery", "delivery! reference", deliveryList),
	instruction("confirmations", "Record the confirmations of a swap's delivery", "delivery! count! reference", deliveryList),
	instruction("dispute", "Dispute a delivery", "delivery! why!", deliveryList),
	instruction("resolve", "Resolve a dispute", "delivery! why!", deliveryList),
	instruction("fail", "Record that a side failed to deliver or pay", "delivery! side! cost! why!", deliveryList),
	instruction("fixing", "Record a forward's fixing", "product! date! price!", noted),
	instruction("fork", "Make up for a fork, in cash or in positions", "symbol! why! cash into price", noted),
	instruction("guaranty", "Set a member's deposit or requirement", "member! tranche! deposit requirement", one[house.DepositView]),
	instruction("reserve", "Set the reserve fund", "amount!", one[house.FundView]),
	instruction("waterfall", "Run a default's loss through the waterfall", "defaulter! tranche other_assets surplus credit_lines", one[house.DefaultView]),
	instruction("contribute", "Contribute to an uncovered loss", "defaulter! amount! member", one[house.DefaultView]),
	instruction("haircut", "Begin to cut gains", "defaulter! days.haircut", one[house.DefaultView]),
	instruction("terminate", "End every position", "defaulter! why!", one[house.DefaultView]),
	instruction("recover", "Share out a recovery", "defaulter! amount!", one[house.DefaultView]),

	{route: "POST /v1/clearing/default", summary: "Declare a member in default", takes: "member! why.published!", gives: one[defaultDeclaredJSON]},
	{route: "POST /v1/clearing/reinstate", summary: "Lift a default", takes: "member! why.published!", gives: one[defaultDeclaredJSON]},
	{route: "POST /v1/clearing/approve", summary: "Approve an account for delivery", takes: "account!", gives: one[deliveryApprovedJSON]},
	{route: "POST /v1/clearing/disapprove", summary: "Take that approval away", takes: "account!", gives: one[deliveryApprovedJSON]},
	{route: "PUT /v1/clock", summary: "Move a rehearsal's clock forward", takes: "time!", gives: one[clockJSON]},
}
