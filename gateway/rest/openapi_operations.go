package rest

import (
	"slices"
	"strings"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/openapi"
)

// operations has one for each of routes, by topic.
var operations = map[string][]operation{
	"orders": {
		{route: "POST /v1/orders", summary: "Enter, change or cancel an order", gives: one[outcomeJSON],
			takes: "action id! account.own symbol side price.order qty tif expires display stop post_only self_trade cti origin"},
		{route: "GET /v1/orders/{id}", summary: "Read a live order", query: "account.own", gives: one[liveJSON]},
		{route: "DELETE /v1/orders/{id}", summary: "Cancel an order", query: "account.own", gives: one[outcomeJSON]},
		{route: "POST /v1/crosses", summary: "Cross two of the user's accounts", takes: "symbol account! id! side! price! qty! other_account! other_id!", gives: one[crossedJSON]},
		{route: "POST /v1/mass-quote", summary: "Replace an account's quotes", takes: "account.own quotes! post_only self_trade", gives: one[massQuotedJSON]},
		{route: "POST /v1/mass-cancel", summary: "Cancel the orders that fit every field", takes: "account product symbol side", gives: one[massCancelledJSON]},
	},
	"accounts": {
		{route: "GET /v1/accounts", summary: "List the accounts in reach", gives: one[accountListJSON]},
		{route: "GET /v1/credit", summary: "List their credit and kill switches", query: "match limit", gives: one[creditListJSON]},
		{route: "GET /v1/accounts/{account}", summary: "Read an account's credit and positions", gives: one[accountStateJSON]},
		{route: "GET /v1/accounts/{account}/orders", summary: "List an account's live orders", query: "symbol limit", gives: one[orderListJSON]},
		{route: "PUT /v1/accounts/{account}/credit", summary: "Set an account's credit limit", takes: "credit_limit!", gives: one[creditSetJSON]},
		{route: "GET /v1/accounts/{account}/kill", summary: "Read an account's kill switch", gives: one[killStateJSON]},
		{route: "PUT /v1/accounts/{account}/kill", summary: "Throw an account's kill switch", gives: one[killJSON]},
		{route: "DELETE /v1/accounts/{account}/kill", summary: "Reset an account's kill switch", gives: one[killJSON]},
		{route: "PUT /v1/firms/{firm}/kill", summary: "Throw the kill switch of a firm's accounts in reach", gives: one[killJSON]},
		{route: "DELETE /v1/firms/{firm}/kill", summary: "Reset the kill switch of a firm's accounts in reach", gives: one[killJSON]},
		{route: "GET /v1/accounts/{account}/protections", summary: "List a market maker's protections", gives: one[protectionListJSON]},
		{route: "POST /v1/accounts/{account}/protections", summary: "Set its protection in a product", takes: "product! window max_qty max_delta max_fills", gives: one[limitsJSON]},
		{route: "POST /v1/accounts/{account}/protections/reset", summary: "Reset a tripped protection", takes: "product!", gives: one[protectionResetJSON]},
		{route: "GET /v1/accounts/{account}/standing", summary: "Read an account's restriction, guarantee and allowances", gives: one[standingJSON]},
		{route: "PUT /v1/accounts/{account}/guarantee", summary: "Restore the clearing firm's guarantee", gives: one[decidedJSON]},
		{route: "DELETE /v1/accounts/{account}/guarantee", summary: "Revoke the clearing firm's guarantee", gives: one[decidedJSON]},
		{route: "PUT /v1/accounts/{account}/allowances", summary: "Allow an account only some products", takes: "allowances", gives: one[decidedJSON]},
		{route: "DELETE /v1/accounts/{account}/allowances", summary: "Allow an account every product", gives: one[decidedJSON]},
		{route: "PUT /v1/accounts/{account}/restriction", summary: "Restrict an account to closing trades, or lift that", takes: "closing_only! why.published!", gives: one[decidedJSON]},
	},
	"market": {
		{route: "GET /v1/contracts", summary: "List the contracts, with their states and prices", gives: one[contractListJSON]},
		{route: "GET /v1/products", summary: "List the products, with their rules", gives: one[productListJSON]},
		{route: "GET /v1/book/{symbol}", summary: "Read a contract's depth, best first", query: "depth", gives: one[bookJSON]},
		{route: "GET /v1/screen/{symbol}", summary: "Read its conflated depth and latest trades", gives: one[screenJSON]},
		{route: "GET /v1/bars/{symbol}", summary: "List its latest price bars", query: "width", gives: one[barListJSON]},
		{route: "GET /v1/notices", summary: "List today's notices", gives: one[noticeListJSON]},
		{route: "GET /v1/exchange-rates", summary: "List the exchange rates", gives: one[exchangeRateListJSON]},
	},
	"streams": {
		{route: "GET /v1/stream/book/{symbol}", summary: "Follow a contract", query: "depth.stream", gives: streamOf(
			eventOf[depthJSON]("depth"), eventOf[publicTradeJSON]("trade"), eventOf[tradeRevisedJSON]("trade_revised"),
			eventOf[stateJSON]("state"), eventOf[stateChangeJSON]("state"), eventOf[pricesJSON]("prices"), eventOf[pricesChangeJSON]("prices"),
			eventOf[indicationJSON]("indication"), eventOf[noticeJSON]("notice"))},
		{route: "GET /v1/stream/fills", summary: "Follow the fills of every account in reach", query: "after.event", also: []int{410}, gives: streamOf(fillEvents...)},
		{route: "GET /v1/stream/events", summary: "Follow the fills, deals and position alerts in reach", query: "after.event", also: []int{410}, gives: streamOf(
			slices.Concat(fillEvents, []eventKind{eventOf[dealJSON]("deal"), eventOf[newsJSON]("deal_news"), eventOf[alertJSON]("position_alert")})...)},
	},
	"operating": {
		{route: "POST /v1/products/{product}/halt", summary: "Halt a product", takes: "why.published! pause", gives: one[haltedJSON]},
		{route: "POST /v1/products/{product}/resume", summary: "Lift a halt", takes: "why.published!", gives: one[haltedJSON]},
		{route: "PATCH /v1/products/{product}/price-limits", summary: "Change a product's price limits", takes: "why.published! price_band~ daily_limit~", gives: one[priceLimitsSetJSON]},
		{route: "PATCH /v1/products/{product}/position-limits", summary: "Change its position limits", takes: "why.published! " + resettable(positionFields[:]), gives: one[positionLimitsSetJSON]},
		{route: "PATCH /v1/products/{product}/hours", summary: "Change its hours", gives: one[hoursSetJSON],
			takes: "why.published! hours~ pre_open~ settlement_window~ time_zone~ days~ calendar~ holidays~"},
		{route: "PUT /v1/products/{product}/reference-rate", summary: "Set its reference rate", takes: "rate!", gives: one[referenceRateJSON]},
		{route: "PUT /v1/contracts/{symbol}/opening-price", summary: "Set a contract's opening price", takes: "why.published! price!", gives: one[priceSetJSON]},
		{route: "PUT /v1/contracts/{symbol}/settlement-price", summary: "Set its settlement price", takes: "why.published! price!", gives: one[priceSetJSON]},
		{route: "PUT /v1/exchange-rates/{currency}", summary: "Set a currency's worth in the base currency", takes: "rate!", gives: one[exchangeRateSetJSON]},
		{route: "POST /v1/notices", summary: "Publish a notice", takes: "why.published! product", gives: one[announcedJSON]},
		{route: "GET /v1/large-positions", summary: "List the positions at a reportable or accountability level", query: "limit", gives: one[largeListJSON]},
		{route: "GET /v1/alerts", summary: "List the latest alerts", gives: one[alarmListJSON]},
		{route: "GET /v1/sessions", summary: "List who is connected", gives: one[sessionListJSON]},
		{route: "GET /v1/monitor", summary: "Read latency, throughput, and the use of arenas and the disk", gives: one[monitorJSON]},
	},
	"participants": slices.Concat(firmRoster.operations(""), accountRoster.operations("firm"), userRoster.operations("role")),
	"deals": slices.Concat(dealOperations("deal", "quote"), dealOperations("rfq", "quote!"), []operation{
		{route: "POST /v1/rfqs", summary: "Request quotes", gives: one[openedDealJSON],
			takes: "account.own id legs! to form two_way anonymous block ends_at ends_in indication exemption"},
		{route: "POST /v1/blocks", summary: "Report a block", takes: reportFields, gives: one[openedDealJSON]},
		{route: "POST /v1/arranged-trades", summary: "Report an arranged trade", takes: reportFields, gives: one[openedDealJSON]},
		{route: "POST /v1/indications", summary: "Show an indication of interest", takes: "account.own id symbol! side! qty! price", gives: one[openedDealJSON]},
		{route: "GET /v1/indications", summary: "List the indications", gives: listOf[indicationJSON]("indications")},
		{route: "GET /v1/respondents", summary: "List the firms that may be asked", gives: listOf[respondentJSON]("respondents")},
		{route: "GET /v1/deal-news", summary: "List the latest news of the user's deals", gives: one[newsListJSON]},
	}),
	"register": refusing([]int{404, 409}, []operation{
		{route: "GET /v1/history/orders", summary: "List orders, live and ended", query: pageFields + " account symbol id", gives: pageOf[pastOrderJSON]("orders")},
		{route: "GET /v1/history/orders/{order}", summary: "Read an order's history", query: "after limit.page", gives: one[orderHistoryJSON]},
		{route: "GET /v1/trades", summary: "List the sides of trades in reach", query: pageFields + " account symbol trade", gives: pageOf[pastTradeJSON]("trades")},
		{route: "GET /v1/confirmations", summary: "List them with all their terms", query: pageFields + " account symbol trade", gives: pageOf[confirmationJSON]("confirmations")},
		{route: "GET /v1/reviews", summary: "List the requests for review", query: pageFields, gives: pageOf[reviewJSON]("reviews")},
	}),
	"revisions": refusing([]int{409}, []operation{
		{route: "POST /v1/trades/{trade}/review", summary: "Ask for a trade's review", takes: mayBeEmpty + "why ground.review found_at", gives: one[revisedJSON]},
		{route: "POST /v1/trades/{trade}/bust", summary: "Bust a trade", takes: "why!", gives: one[revisedJSON]},
		{route: "POST /v1/trades/{trade}/void", summary: "Void a trade for a system error", takes: "why!", gives: one[revisedJSON]},
		{route: "POST /v1/trades/{trade}/adjust", summary: "Adjust a trade's price", takes: "why! price!", gives: one[revisedJSON]},
		{route: "POST /v1/trades/{trade}/broker-cancel", summary: "Cancel a client's trade", takes: "why ground.broker!", gives: one[revisedJSON]},
		{route: "POST /v1/trades/{trade}/reject", summary: "Reject a trade from clearing", takes: mayBeEmpty + "why ground.reject", gives: one[revisedJSON]},
		{route: "POST /v1/trades/{trade}/resubmit", summary: "Consent to a rejected trade's resubmission", takes: mayBeEmpty + "why", gives: one[revisedJSON]},
		{route: "POST /v1/trades/{trade}/correct", summary: "Replace a trade with a corrected one", takes: "why! price qty buy_account sell_account", gives: one[revisedJSON]},
		{route: "POST /v1/trades/{trade}/allocate", summary: "Allocate a bunched trade", takes: "why parts.allocation! side", gives: one[revisedJSON]},
	}),
	"clearing": clearingOperations,
	"node": {
		{route: "GET /healthz", summary: "Check that the node is ready", gives: one[healthJSON]},
		{route: "GET /metrics", summary: "Read the Prometheus metrics", gives: textOf(nil, "text/plain")},
		{route: "GET /v1/status", summary: "Read the node's role and last durable command", gives: one[statusJSON]},
		{route: "GET /v1/me", summary: "Read who the user is", gives: one[meJSON]},
		{route: "GET /v1/cluster", summary: "Read the cluster as this node sees it", also: []int{409}, gives: one[ClusterReport]},
		{route: "POST /v1/cluster/handover", summary: "Begin a planned change of leader", takes: mayBeEmpty + "to.node", also: []int{409}, gives: one[handOverJSON]},
		{route: "POST /v1/snapshot", summary: "Have every node take a snapshot", gives: one[Snapshot]},
		{route: "GET /", summary: "Open the console", also: []int{304}, gives: textOf(nil, "text/html")},
		{route: "GET /console/{file}", summary: "Fetch a part of the console", also: []int{304}, gives: textOf(nil, "*/*")},
		{route: "GET " + openAPIPath, summary: "Fetch this document", gives: func(*openapi.Catalog) openapi.Content { return asJSON(openapi.Typed("object")) }},
	},
}

const (
	reportFields = "account.own id legs! price! to other_account agreed_at exemption"
	pageFields   = "date from to.date sort after limit.page"
)

var fillEvents = []eventKind{
	eventOf[ownFillJSON]("fill"), eventOf[bookedJSON]("fill"), eventOf[ownLegJSON]("leg"), eventOf[breakdownJSON]("breakdown"), eventOf[ownRevisionJSON]("revised"),
}

// refusing adds statuses to each of some operations.
func refusing(statuses []int, list []operation) []operation {
	for i := range list {
		list[i].also = slices.Concat(list[i].also, statuses)
	}
	return list
}

func resettable(fields []string) string { return strings.Join(fields, "~ ") + "~" }

// dealOperations are those of routesOfEachDeal. Only a request's affirmation always needs its quote.
func dealOperations(noun, affirmed string) []operation {
	all := "/v1/" + noun + "s"
	each := all + "/{" + noun + "}"
	step := func(route, summary string, step msg.Step) operation {
		rules, fields := &stepRules[step], "account"
		for _, name := range rules.known {
			if slices.Contains(rules.needed, name) {
				name += "!"
			} else if step == msg.StepAffirm && name == "quote" {
				name = affirmed
			}
			fields += " " + name
		}
		if !strings.Contains(fields, "!") {
			fields = mayBeEmpty + fields
		}
		return operation{route: route, summary: summary, takes: fields, gives: one[stepJSON]}
	}
	return []operation{
		{route: "GET " + all, summary: "List the open ones in which the user has a part", gives: listOf[openDealJSON](noun + "s")},
		{route: "GET " + each, summary: "Read an open one", gives: one[openDealJSON]},
		step("DELETE "+each, "Cancel one's own", msg.StepCancel),
		step("POST "+each+"/quotes", "Quote", msg.StepQuote),
		step("POST "+each+"/withdraw", "Withdraw one quote, or all of one's own", msg.StepWithdraw),
		step("POST "+each+"/pass", "Decline to quote or affirm", msg.StepPass),
		step("POST "+each+"/affirm", "Affirm an accepted quote or a reported trade", msg.StepAffirm),
		step("POST "+each+"/target", "Name a target price", msg.StepTarget),
		step("POST "+each+"/refresh", "Ask for fresh quotes", msg.StepRefresh),
		step("POST "+each+"/accept", "Accept a quote", msg.StepAccept),
		{route: "POST " + each + "/breakdown", summary: "Break a traded package's price down by leg", takes: "parts!", gives: one[brokenDownJSON]},
	}
}

// operations takes the field that a definition cannot lack, if there is one.
func (k *roster[ID, T, J]) operations(needed string) []operation {
	names := showAll(k.setters(nil, new(T)), func(s setter) string { return s.name })
	optional := resettable(slices.DeleteFunc(names, func(name string) bool { return name == needed }))
	adding := "name! " + optional
	if needed != "" {
		adding += " " + needed + "!"
	}
	all := "/v1/participants/" + k.noun + "s"
	each := all + "/{" + k.noun + "}"
	list := []operation{
		{route: "GET " + all, summary: "List the " + k.noun + "s", gives: listOf[J](k.noun + "s")},
		{route: "POST " + all, summary: "Add one " + k.noun, takes: adding, gives: one[definedJSON]},
		{route: "GET " + each, summary: "Read one " + k.noun, gives: one[J]},
		{route: "PATCH " + each, summary: "Change one " + k.noun, takes: optional + " " + needed, also: []int{404}, gives: one[definedJSON]},
	}
	if k.revoke != nil {
		list = append(list, operation{route: "DELETE " + each, summary: "Revoke one " + k.noun, also: []int{404}, gives: one[definedJSON]})
	}
	return list
}
