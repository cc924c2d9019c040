package fix

import "github.com/outcry/outcry/internal/msg"

// rejReasons gives one of the standard's codes for the refusals that have one.
type rejReasons map[msg.Reason]uint64

func (r rejReasons) of(why msg.Reason) uint64 {
	const other = 99
	if code, listed := r[why]; listed {
		return code
	}
	return other
}

// tooLate is a CxlRejReason.
const tooLate = 0

var (
	ordRejReasons = rejReasons{
		msg.ReasonUnknownSymbol: 1,
		msg.ReasonClosed:        2, msg.ReasonHalted: 2,
		msg.ReasonNoCredit: 3, msg.ReasonCreditLimit: 3, msg.ReasonMaxOrderQty: 3, msg.ReasonMaxOrderValue: 3, msg.ReasonMaxOpenOrders: 3,
		msg.ReasonPositionLimit: 3, msg.ReasonPrimaryLimit: 3, msg.ReasonAllowance: 3, msg.ReasonClosingOnly: 3, msg.ReasonNotApproved: 3,
		msg.ReasonPriceBand: 3, msg.ReasonDailyLimit: 3,
		msg.ReasonContractExpired: 4, msg.ReasonAlreadyExpired: 4,
		msg.ReasonUnknownOrder: 5,
		msg.ReasonDuplicateID:  6,
		msg.ReasonBadMessage:   11, msg.ReasonTIFNotAllowed: 11, msg.ReasonNotInAuction: 11, msg.ReasonInWorkUp: 11,
		msg.ReasonBadQty: 13, msg.ReasonMinQty: 13, msg.ReasonOffLot: 13,
		msg.ReasonUnknownAccount: 15,
	}
	cxlRejReasons = rejReasons{
		msg.ReasonContractExpired: tooLate,
		msg.ReasonUnknownOrder:    1,
		msg.ReasonClosed:          2, msg.ReasonHalted: 2, msg.ReasonNotInAuction: 2, msg.ReasonInWorkUp: 2, msg.ReasonInCross: 2,
		msg.ReasonDuplicateID: 6,
	}
	requestRejReasons = rejReasons{
		msg.ReasonUnknownSymbol: 1,
		msg.ReasonClosed:        2, msg.ReasonHalted: 2,
		msg.ReasonMaxOrderQty: 3, msg.ReasonDealsFull: 3, msg.ReasonTooManyRespondents: 3,
		msg.ReasonContractExpired: 4, msg.ReasonAlreadyExpired: 4,
		msg.ReasonOffTick:      5,
		msg.ReasonNotPermitted: 6, msg.ReasonNotEligible: 6, msg.ReasonSuspended: 6, msg.ReasonProductNotAllowed: 6,
	}
	reportRejReasons = rejReasons{
		msg.ReasonUnknownAccount: 1, msg.ReasonUnknownFirm: 1,
		msg.ReasonUnknownSymbol: 2,
		msg.ReasonNotPermitted:  3, msg.ReasonNotAdviser: 3,
		msg.ReasonRequired: 4, msg.ReasonNoBlocks: 4, msg.ReasonBelowBlockSize: 4,
	}
	massRejReasons  = rejReasons{msg.ReasonUnknownSymbol: 1, msg.ReasonUnknownProduct: 2}
	quoteRejReasons = rejReasons{
		msg.ReasonUnknownSymbol: 1,
		msg.ReasonClosed:        2, msg.ReasonHalted: 2,
		msg.ReasonNoCredit: 3, msg.ReasonCreditLimit: 3, msg.ReasonMaxOrderQty: 3, msg.ReasonMaxOrderValue: 3, msg.ReasonMaxOpenOrders: 3,
		msg.ReasonPositionLimit: 3, msg.ReasonPrimaryLimit: 3, msg.ReasonAllowance: 3, msg.ReasonClosingOnly: 3, msg.ReasonNotApproved: 3,
		msg.ReasonContractExpired: 4,
		msg.ReasonCrossedQuote:    7,
		msg.ReasonOffTick:         8, msg.ReasonMinPrice: 8, msg.ReasonPriceBand: 8, msg.ReasonDailyLimit: 8,
		msg.ReasonNotPermitted: 9, msg.ReasonNotEligible: 9, msg.ReasonSuspended: 9, msg.ReasonNoGuarantee: 9, msg.ReasonInDefault: 9,
		msg.ReasonNoAgreement: 9, msg.ReasonProductNotAllowed: 9,
	}
)
