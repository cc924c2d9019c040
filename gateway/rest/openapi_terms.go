package rest

import (
	"fmt"
	"maps"
	"math"
	"strings"

	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/market"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/openapi"
)

// The kinds of value in a request.
var (
	anyText    = openapi.Typed("string")
	yesOrNo    = openapi.Typed("boolean")
	figure     = openapi.Schema{Type: openapi.Types{"string", "number"}, Format: "decimal"}
	moment     = openapi.Schema{Type: anyText.Type, Format: "date-time"}
	plainDate  = openapi.Schema{Type: anyText.Type, Format: "date"}
	serialText = whole(1, 0)
	nameText   = openapi.Schema{Type: anyText.Type, MaxLength: len(msg.Name{})}
	idText     = openapi.Schema{Type: openapi.Types{"string", "integer"}, MaxLength: len(msg.ClientID{})}
	textList   = openapi.Schema{Type: openapi.Types{"array", "string"}, Items: &anyText}
)

// whole takes 0 for no upper limit.
func whole(least, most int) openapi.Schema {
	return openapi.Schema{Type: openapi.Types{"integer", "string"}, Minimum: &least, Maximum: most}
}

func choice(words string) openapi.Schema { return openapi.Choice(strings.Fields(words)...) }

func upTo(usual, most int, what string) openapi.Schema {
	return whole(1, most).Meaning(fmt.Sprintf("The most %s to give; %d by default.", what, usual))
}

// terms says once what each name in a path, a query or a body holds. Where a name has a second sense, its key is name.sense.
var terms = map[string]openapi.Schema{
	"account":       nameText.Meaning("An account."),
	"account.own":   nameText.Meaning("An account. A user who trades only one may leave it out."),
	"firm":          nameText.Meaning("A firm."),
	"user":          nameText.Meaning("A user."),
	"symbol":        nameText.Meaning("A contract."),
	"product":       nameText.Meaning("A product."),
	"currency":      anyText.Meaning("A code of 3 or 4 letters, such as EUR."),
	"file":          anyText.Meaning("One of the console's files."),
	"id":            idText.Meaning("The sender's own text for the order, deal or quote."),
	"order":         serialText.Meaning("The venue's number for an order."),
	"trade":         serialText.Meaning("A trade's number."),
	"deal":          serialText.Meaning("A deal's number."),
	"rfq":           serialText.Meaning("A request's number, which is its deal's."),
	"quote":         serialText.Meaning("A quote's number."),
	"side":          choice("buy sell"),
	"price":         figure,
	"qty":           figure,
	"rate":          figure,
	"why":           {Type: anyText.Type, MaxLength: len(msg.Text{}), Description: "The cause, for the record."},
	"why.published": {Type: anyText.Type, MaxLength: len(msg.Text{}), Description: "It is published as a notice, so name no account."},

	// Lists
	"limit":        upTo(defaultRows, maxRows, "rows"),
	"limit.page":   upTo(defaultPageRows, maxPageRows, "rows"),
	"depth":        upTo(defaultRows, maxRows, "levels"),
	"depth.stream": upTo(defaultWatchedDepth, market.MaxDepth, "levels"),
	"after":        anyText.Meaning("The next of the page before."),
	"after.event":  anyText.Meaning("The id of the last event taken, or start for all of today's. Left out, only new ones come."),
	"date":         plainDate,
	"from":         plainDate.Meaning("The first day, in the venue's time zone."),
	"to.date":      plainDate.Meaning("The last day."),
	"sort":         choice("oldest newest"),
	"match":        anyText.Meaning("Text that the account's name or firm holds."),
	"width":        choice("1s 15s 5m"),

	// Orders
	"action":        choice("new cancel reduce amend replace").Meaning("new by default, which needs side, price and qty."),
	"price.order":   figure.Meaning("A decimal, or market."),
	"tif":           choice("day gtc gtd ioc fok"),
	"expires":       moment.Meaning("When a gtd order ends."),
	"display":       figure.Meaning("The shown size of an iceberg."),
	"stop":          figure.Meaning("The stop price."),
	"post_only":     yesOrNo,
	"self_trade":    choice("cancel_incoming cancel_resting cancel_both"),
	"cti":           whole(1, config.MaxCTI).Meaning("The customer type."),
	"origin":        choice("house customer"),
	"other_account": nameText.Meaning("The second side's account."),
	"other_id":      idText.Meaning("The second side's id."),
	"bid_price":     figure,
	"ask_price":     figure,
	"bid_qty":       figure.Meaning("0, or none, pulls the bid."),
	"ask_qty":       figure.Meaning("0, or none, pulls the ask."),

	// Risk
	"credit_limit": figure.Meaning("A decimal, unlimited or none."),
	"window":       anyText.Meaning("A duration, such as 500ms."),
	"max_qty":      figure.Meaning("The size that may trade in a window. 0 is not applied."),
	"max_delta":    figure.Meaning("The net size that may trade in a window. 0 is not applied."),
	"max_fills":    whole(0, math.MaxUint32).Meaning("The fills allowed in a window. 0 is not applied."),
	"closing_only": yesOrNo,

	// The operator's
	"pause":             anyText.Meaning("A duration of up to 24h, such as 5m. Left out, the halt lasts until it is lifted."),
	"price_band":        figure.Meaning("A distance from the reference price, such as 5 or 10%."),
	"daily_limit":       figure.Meaning("The furthest move in a day, such as 5 or 10%."),
	"position_limit":    figure,
	"primary_limit":     figure,
	"reportable":        figure,
	"accountability":    figure,
	"hours":             anyText.Meaning("Such as 09:00-17:00."),
	"pre_open":          anyText.Meaning("When orders begin to be collected, such as 08:45."),
	"settlement_window": anyText.Meaning("Such as 14:59-15:00."),
	"time_zone":         anyText.Meaning("Such as America/Chicago."),
	"days":              textList.Meaning("The weekdays of trading."),
	"calendar":          anyText.Meaning("The name of a calendar of holidays."),
	"holidays":          textList.Meaning("Dates."),
	"to.node":           whole(1, math.MaxUint8).Meaning("A node's id. Left out, it is the node furthest along."),

	// Deals
	"to":         textList.Meaning("The firms to ask, or the one that is to affirm."),
	"form":       choice("core portfolio firm"),
	"two_way":    yesOrNo,
	"anonymous":  yesOrNo,
	"block":      yesOrNo,
	"ends_at":    moment,
	"ends_in":    anyText.Meaning("A duration, such as 5m."),
	"agreed_at":  moment.Meaning("Now, by default."),
	"indication": serialText.Meaning("An indication's deal. Its author is asked too."),
	"exemption":  choice("none new_bond future uncleared_swap non_swap security_based_swap"),
	"start_date": plainDate,
	"end_date":   plainDate,
	"terms":      nameText.Meaning("Custom terms."),
	"parts":      openapi.List(figure).Meaning("The price's part for each leg."),

	// Revisions
	"ground.review": choice(msg.GroundSystemError.String()).Meaning("It goes with found_at."),
	"ground.broker": choice("limit_exceeded client_not_authorised product_not_authorised"),
	"ground.reject": choice(msg.GroundLegOrder.String()).Meaning("Given if the trade may be resubmitted."),
	"found_at":      moment.Meaning("When a system error was found."),
	"buy_account":   nameText,
	"sell_account":  nameText,

	// Clearing
	"cycle":         anyText.Meaning("A cycle's name, such as 2027-01-29-daily, or latest."),
	"name.cycle":    anyText.Meaning("One that has run gives that cycle again."),
	"format":        choice("json csv html trades").Meaning("trades is the trade records, as CSV."),
	"member":        nameText.Meaning("A clearing member or a settlement agent. Only the operator may name another than its own."),
	"defaulter":     nameText.Meaning("The member in default."),
	"origin.ledger": choice("house customer uncleared"),
	"amount":        figure.Meaning("Money, in whole cents."),
	"reference":     anyText.Meaning("The sender's own text, for the record."),
	"rate.percent":  anyText.Meaning("Such as 40%."),
	"report":        choice("positions customer_margin"),
	"miss":          serialText.Meaning("The number of one of the member's misses."),
	"decimal":       choice("point comma").Meaning("A file's decimal mark, where that is ambiguous."),
	"dates":         choice("dmy mdy").Meaning("The order of day and month in a file's dates, where that is ambiguous."),
	"id.side":       anyText.Meaning("The other venue's id, which is the same for both members."),
	"opposite":      nameText.Meaning("The other side's member."),
	"trader":        anyText,
	"kind":          choice("outside spread cash_exchange risk_exchange"),
	"trade.house":   serialText.Meaning("A trade's number, or C1 and so on for the house's own."),
	"to.account":    nameText.Meaning("The account that is to take it."),
	"instruction":   anyText.Meaning("The customer's instruction, for the record."),
	"offer":         serialText.Meaning("An offer's number."),
	"delivery":      serialText.Meaning("A delivery's number."),
	"count":         whole(0, 0),
	"cost":          figure.Meaning("What the failure cost the other side."),
	"cash":          figure.Meaning("What shorts pay longs for each unit."),
	"into":          nameText.Meaning("The contract in which positions are given."),
	"tranche":       anyText.Meaning("A tranche of the guaranty fund."),
	"deposit":       figure,
	"requirement":   figure,
	"other_assets":  figure,
	"surplus":       figure,
	"credit_lines":  figure,
	"days.haircut":  whole(1, 0).Meaning("How many days' gains to cut."),
	"time":          moment,

	// Participants, whose fields mean what they do in the venue file
	"name":                   nameText,
	"suspended":              yesOrNo,
	"group":                  nameText.Meaning("What affiliated firms have in common."),
	"eligible":               yesOrNo,
	"venue_agreement":        yesOrNo,
	"agreements":             openapi.List(nameText).Meaning("The firms with which it has master agreements."),
	"adviser":                yesOrNo,
	"may_bunch":              yesOrNo,
	"lei":                    anyText,
	"entity":                 choice("dealer major_participant financial other"),
	"us_person":              yesOrNo,
	"owner":                  nameText,
	"controller":             nameText,
	"clearing_firm":          nameText,
	"settlement_agent":       nameText,
	"prime_broker":           nameText,
	"broker":                 nameText,
	"bunched":                yesOrNo,
	"max_order_value":        figure,
	"max_open_orders":        whole(1, math.MaxUint32),
	"role":                   openapi.Choice(showAll(anyUser, msg.Role.String)...),
	"accounts":               openapi.List(nameText).Meaning("The only ones of its firm's that it reaches."),
	"secret":                 anyText,
	"secret_sha256":          anyText,
	"binary_login":           anyText,
	"binary_password":        anyText,
	"binary_password_sha256": anyText,
	"sources":                openapi.List(anyText).Meaning("The addresses, or ranges, from which it may connect."),
	"message_rate":           whole(1, config.MaxMessageRate),
	"cancel_on_disconnect":   yesOrNo,
	"good_till":              yesOrNo,
}

// The lists of objects come after the terms that they are made of.
func init() {
	list := func(most int, fields string) openapi.Schema {
		s := openapi.List(formOf(fields))
		s.MaxItems = most
		return s
	}
	maps.Copy(terms, map[string]openapi.Schema{
		"quotes":           list(msg.MaxQuotePairs, "symbol! bid_price bid_qty ask_price ask_qty"),
		"legs":             list(msg.MaxLegs, "symbol! side! qty! price start_date end_date terms").Meaning("A lone leg has no price."),
		"sides":            list(maxSides, "id.side! account! symbol! side! qty! price! opposite! date trader cti origin kind"),
		"parts.allocation": list(msg.MaxParts, "account! qty!"),
	})
}

// sharedHeaders are the parameters that many operations share.
var sharedHeaders = map[string]openapi.Parameter{
	"IdempotencyKey": {Name: "Idempotency-Key", In: "header", Schema: openapi.Schema{Type: anyText.Type, MaxLength: maxKeyBytes},
		Description: "A write that is sent again with its key takes effect once, and gets its first answer."},
	"LastEventID": {Name: "Last-Event-ID", In: "header", Schema: anyText, Description: "As after, which it overrules."},
}

// mayBeEmpty begins the fields of a body that may be left out.
const mayBeEmpty = "? "

// oddBodies are those that are not a set of terms, under what an operation takes.
var oddBodies = map[string]*openapi.Body{
	"allowances": {Required: true, Content: asJSON(openapi.Map(figure).Meaning("Each product allowed, with its largest net position or unlimited."))},
}

func termNamed(key string) openapi.Schema {
	s, known := terms[key]
	if !known {
		panic("rest: terms lacks " + key)
	}
	return s
}

// formOf reads keys of terms. One that ends in ! is needed, and one that ends in ~ is lifted or reset by null.
func formOf(fields string) openapi.Schema {
	form := openapi.Object()
	form.Others = new(openapi.Others)
	for field := range strings.FieldsSeq(fields) {
		key := strings.TrimRight(field, "!~")
		name, _, _ := strings.Cut(key, ".")
		s := termNamed(key)
		if strings.HasSuffix(field, "~") {
			s = s.OrNull()
		}
		form.Add(name, s, strings.HasSuffix(field, "!"))
	}
	return form
}
