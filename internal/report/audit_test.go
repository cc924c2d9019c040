package report_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/report"
)

func TestTheAuditTrailFollowsOrdersFromEntryToEnd(t *testing.T) {
	s := newSite(t)
	s.OpenSession(bob)
	s.order("=1+1", b1, sell, oilF, 10, -5).Display = 4
	stop := s.order("stop", a2, buy, oilF, 1, 0)
	stop.OrderType, stop.StopPrice, stop.CTI, stop.Origin = msg.OrderTypeStop, -5, 3, msg.OriginHouse
	s.wait(1)
	s.order("-7", a1, buy, oilF, 2, 0).OrderType = msg.OrderTypeMarket
	*s.ChangeOrder(bob) = msg.ChangeOrder{Account: b1, ClientID: msg.ClientIDOf("=1+1"), Change: msg.ChangeAmend, Price: 7, Qty: 9}
	*s.ChangeOrder(bob) = msg.ChangeOrder{Account: b1, ClientID: msg.ClientIDOf("=1+1"), Change: msg.ChangeReplace, Price: 8, Qty: -1}
	s.order("zero", a1, buy, oilF, 0, 3)
	s.order("lost", 99, buy, 99, 1, 1)
	s.cancel("gone", a1)
	s.order("left", a1, buy, oilF, 1, 1)
	*s.KillSwitch(op) = msg.KillSwitch{Account: a1}
	s.CloseSession(bob)
	*s.SetHalt(op) = msg.SetHalt{Product: 1, Why: msg.TextOf(`@"news", today`)}
	s.want("audit", all, `
		event|detail|command|user|firm|account|clearing_firm|cti|origin|symbol|side|type|price|stop_price|qty|display|open|filled|client_id|order|trade|note
		login||OpenSession|bob|BETA|||||||||||||||||
		new||NewOrder|bob|BETA|B1|CLEAR|4|customer|OIL-F|sell|limit|-5||10|4|10||'=1+1|1||
		new||NewOrder|ann|ALPHA|A2|CLEAR|3|house|OIL-F|buy|stop||-5|1||1||stop|2||
		new||NewOrder|ann|ALPHA|A1|CLEAR|2|house|OIL-F|buy|market|||2||2||-7|3||
		fill|taker||ann|ALPHA|A1|CLEAR|2|house|OIL-F|buy|market|-5||2||0|2|-7|3|1|
		fill|maker||bob|BETA|B1|CLEAR|4|customer|OIL-F|sell|limit|-5||2|4|8|2|'=1+1|1|1|
		triggered|||ann|ALPHA|A2|CLEAR|3|house|OIL-F|buy|stop||-5|1||1||stop|2||
		fill|taker||ann|ALPHA|A2|CLEAR|3|house|OIL-F|buy|stop|-5|-5|1||0|1|stop|2|2|
		fill|maker||bob|BETA|B1|CLEAR|4|customer|OIL-F|sell|limit|-5||1|4|7|3|'=1+1|1|2|
		changed|amend|ChangeOrder|bob|BETA|B1|CLEAR|4|customer|OIL-F|sell|limit|7||9|4|6|3|'=1+1|1||
		refused|bad_qty|ChangeOrder|bob|BETA|B1|CLEAR|4|customer|OIL-F|sell|limit|8||-1|4|6||'=1+1|1||replace
		refused|bad_qty|NewOrder|ann|ALPHA|A1|CLEAR|2|house|OIL-F|buy|limit|3||0||||zero|||
		refused|unknown_account|NewOrder||||||||buy|limit|||||||lost|||
		refused|unknown_order|CancelOrder|ann|ALPHA|A1|CLEAR|2|house||||||||||gone|||
		new||NewOrder|ann|ALPHA|A1|CLEAR|2|house|OIL-F|buy|limit|1||1||1||left|4||
		cancelled|kill_switch|KillSwitch|op|ALPHA|A1|CLEAR|2|house|OIL-F|buy|limit|1||1||0|0|left|4||
		done||KillSwitch|op|ALPHA|A1|CLEAR|2|house|||||||||||||
		cancelled|disconnect||bob|BETA|B1|CLEAR|4|customer|OIL-F|sell|limit|7||6|4|0|3|'=1+1|1||
		logout||CloseSession|bob|BETA|||||||||||||||||
		admin|halt|SetHalt|op||||||OIL||||||||||||'@"news", today`)
}

func TestAnOrderKeepsItsSessionAndATimerItsOwnTimeAndDay(t *testing.T) {
	s := newSite(t)
	s.send()
	first := s.venue.Seq() + 1
	s.OpenSession(bob)
	o := s.order("o", b1, sell, oilF, 1, 5)
	o.TIF, o.Expires = msg.TIFGTD, monday+123
	s.OpenSession(bob)
	s.nextDay()
	s.order("p", b1, sell, oilF, 1, 5)
	s.want("audit", report.Filter{Firm: "CLEAR", Contract: "OIL"}, fmt.Sprintf(`
		time|date|event|detail|session|tif
		2026-12-21T10:00:00.000000000Z|2026-12-21|new||fix:%[1]d|gtd
		2026-12-21T10:00:00.000000123Z|2026-12-21|cancelled|expired|fix:%[1]d|gtd
		2026-12-22T10:00:00.000000000Z|2026-12-22|new||fix:%[2]d|day`, first, first+2))
	s.want("audit", report.Filter{From: day1 + 1}, "client_id\np")
}

func TestTheAuditTrailHasEachSideOfAQuoteAndACross(t *testing.T) {
	s := newSite(t)
	s.MassQuote(bob, []msg.MassQuotePair{{Contract: oilF, BidPrice: 9, BidQty: 5, AskPrice: 11, AskQty: 5}}).Account = b1
	s.MassQuote(bob, []msg.MassQuotePair{{Contract: oilF, BidPrice: 9, BidQty: 4, AskPrice: 12, AskQty: -1}}).Account = b1
	*s.NewCross(ann) = msg.NewCross{Contract: oilF, Account: a1, OtherAccount: b1, ClientID: msg.ClientIDOf("x"), OtherID: msg.ClientIDOf("y"), Side: buy, Price: 10, Qty: 2}
	s.want("audit", all, `
		event|detail|account|side|price|qty|client_id
		new||B1|buy|9|5|quote:1:bid
		new||B1|sell|11|5|quote:1:ask
		done||B1||||
		changed|reduce|B1|buy|9|4|quote:1:bid
		cancelled|requoted|B1|sell|11|5|quote:1:ask
		refused|bad_qty|B1|sell|12|-1|quote:1:ask
		done||B1||||
		refused|not_permitted|B1|sell|10|2|y`)
}

func TestTheAuditTrailHasEveryStepOfARequestForQuote(t *testing.T) {
	s := newSite(t)
	legs, asked := []msg.OpenDealLeg{{Contract: oilF, Side: buy, Qty: 3}}, []msg.OpenDealFirm{{Firm: 2}, {Firm: 4}}
	s.OpenDeal(ann, legs, nil).Account = a1
	*s.OpenDeal(ann, legs, asked) = msg.OpenDeal{Account: a1, ClientID: msg.ClientIDOf("r")}
	*s.StepDeal(bob) = msg.StepDeal{Deal: 1, DealStep: msg.StepQuote, Account: b1, Value: msg.Decimal{Mantissa: 101}}
	*s.StepDeal(gus) = msg.StepDeal{Deal: 1, DealStep: msg.StepPass}
	*s.StepDeal(ann) = msg.StepDeal{Deal: 1, DealStep: msg.StepAccept, Quote: 7}
	*s.StepDeal(ann) = msg.StepDeal{Deal: 1, DealStep: msg.StepAccept, Quote: 1}
	*s.StepDeal(bob) = msg.StepDeal{Deal: 1, DealStep: msg.StepAffirm, Quote: 1}
	s.revise(bob, msg.Revise{Revision: msg.RevisionBust}, 1, 1)
	s.OpenDeal(ann, legs, asked[:1]).Account = a1
	*s.StepDeal(bob) = msg.StepDeal{Deal: 2, DealStep: msg.StepQuote, Account: b1, Value: msg.Decimal{Mantissa: 102}}
	*s.KillSwitch(op) = msg.KillSwitch{Account: b1}
	s.wait(time.Hour)
	s.Tick(msg.Party{})
	s.want("audit", report.Filter{Contract: "OIL-F"}, `
		event|detail|user|session|firm|account|side|price|qty|trade|deal|quote|other_firm|note
		refused|too_few_respondents|ann|http|ALPHA|A1|buy||3|||||core
		deal|core|ann|http|ALPHA|A1|buy||3||1|||
		deal_sent|core|ann|http|ALPHA|A1|||3||1||BETA|
		deal_sent|core|ann|http|ALPHA|A1|||3||1||'=GAMMA||
		deal_step|quote|bob|fix|BETA|B1||101|3||1|1||
		deal_step|pass|gus|http|'=GAMMA|||||3||1|||
		refused|unknown_quote|ann|http|ALPHA||||3||1|7||accept
		deal_step|accept|ann|http|ALPHA|A1|||3||1|1||
		deal_step|affirm|bob|fix|BETA||||3||1|1||
		fill|quote|ann|http|ALPHA|A1|buy|101|3|1|1||BETA|
		fill|quote|bob|fix|BETA|B1|sell|101|3|1|1||ALPHA|
		deal_ended|traded||venue|ALPHA|A1||101|3||1|1|BETA|
		refused|not_permitted|bob|fix|BETA|||||1|1|||bust: why
		deal|core|ann|http|ALPHA|A1|buy||3||2|||
		deal_sent|core|ann|http|ALPHA|A1|||3||2||BETA|
		deal_step|quote|bob|fix|BETA|B1||102|3||2|1||
		deal_step|withdraw||venue|BETA||sell|102|3||2|1||
		deal_ended|expired||venue|ALPHA|A1|||3||2|||`)
}

func TestTheAuditTrailSaysWhichWayAnActWent(t *testing.T) {
	s, why := newSite(t), msg.TextOf("why")
	for _, flag := range []msg.Bool{msg.BoolTrue, msg.BoolFalse} {
		*s.SetHalt(op) = msg.SetHalt{Product: 1, Resume: flag ^ 1, Why: why}
		*s.SetGuarantee(cal) = msg.SetGuarantee{Account: a1, Revoked: flag}
		*s.Restrict(op) = msg.Restrict{Account: a1, ClosingOnly: flag, Why: why}
		*s.DefineFirm(op) = msg.DefineFirm{Firm: 2, Name: msg.NameOf("BETA"), Suspended: flag}
	}
	*s.SetPrice(op) = msg.SetPrice{Contract: oilF, PriceKind: msg.PriceKindOpening, Value: msg.Decimal{Mantissa: 5}, Why: why}
	*s.SetGuarantee(bob) = msg.SetGuarantee{Account: a1}
	s.want("audit", all, `
		event|detail|command
		admin|halt|SetHalt
		admin|revoke|SetGuarantee
		admin|restrict|Restrict
		admin|suspended|DefineFirm
		admin|resume|SetHalt
		admin|restore|SetGuarantee
		admin|lift|Restrict
		admin|active|DefineFirm
		admin|opening|SetPrice
		refused|not_permitted|SetGuarantee`)
}

func TestAFirmsAuditTrailHasWhatTheClearingHouseDidAboutIt(t *testing.T) {
	s := newSite(t)
	*s.ApproveDelivery(op) = msg.ApproveDelivery{Account: a1, Approved: msg.BoolTrue}
	*s.ApproveDelivery(op) = msg.ApproveDelivery{Account: b1, Approved: msg.BoolTrue}
	*s.ApproveDelivery(op) = msg.ApproveDelivery{Account: b1}
	*s.DeclareDefault(op) = msg.DeclareDefault{Firm: 2, Why: msg.TextOf("missed a call")}
	*s.DeclareDefault(op) = msg.DeclareDefault{Firm: 2, Why: msg.TextOf("paid"), Lifted: msg.BoolTrue}
	s.want("audit", report.Filter{Firm: "BETA"}, `
		event|detail|command|firm|account|note
		admin|approve|ApproveDelivery|BETA|B1|
		admin|withdraw|ApproveDelivery|BETA|B1|
		admin|declare|DeclareDefault|BETA||missed a call
		admin|lift|DeclareDefault|BETA||paid`)
}
