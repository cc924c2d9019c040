package fix

import "github.com/quickfixgo/quickfix"

// venueID is the venue's CompID.
const venueID = "OUTCRY"

// A msgType is a MsgType of one character, or with afterA the letter that follows A in one of two.
type msgType byte

const afterA msgType = 0x80

// typeNamed returns 0 for a MsgType of any other shape.
func typeNamed(name string) msgType {
	switch {
	case len(name) == 1 && msgType(name[0]) < afterA:
		return msgType(name[0])
	case len(name) == 2 && name[0] == 'A' && msgType(name[1]) < afterA:
		return afterA | msgType(name[1])
	}
	return 0
}

func (t msgType) String() string {
	if t >= afterA {
		return "A" + string(rune(t-afterA))
	}
	return string(rune(t))
}

const (
	typeHeartbeat                 msgType = '0'
	typeTestRequest               msgType = '1'
	typeResendRequest             msgType = '2'
	typeReject                    msgType = '3'
	typeSequenceReset             msgType = '4'
	typeLogout                    msgType = '5'
	typeIOI                       msgType = '6'
	typeExecutionReport           msgType = '8'
	typeOrderCancelReject         msgType = '9'
	typeLogon                     msgType = 'A'
	typeNews                      msgType = 'B'
	typeNewOrderSingle            msgType = 'D'
	typeOrderCancelRequest        msgType = 'F'
	typeOrderCancelReplaceRequest msgType = 'G'
	typeOrderStatusRequest        msgType = 'H'
	typeQuoteRequest              msgType = 'R'
	typeQuote                     msgType = 'S'
	typeMarketDataRequest         msgType = 'V'
	typeMarketDataSnapshot        msgType = 'W'
	typeMarketDataIncrement       msgType = 'X'
	typeMarketDataRequestReject   msgType = 'Y'
	typeQuoteCancel               msgType = 'Z'
	typeQuoteStatusRequest        msgType = 'a'
	typeMassQuoteAcknowledgement  msgType = 'b'
	typeSecurityStatusRequest     msgType = 'e'
	typeSecurityStatus            msgType = 'f'
	typeMassQuote                 msgType = 'i'
	typeBusinessMessageReject     msgType = 'j'
	typeOrderMassCancelRequest    msgType = 'q'
	typeOrderMassCancelReport     msgType = 'r'
	typeNewOrderCross             msgType = 's'
	typeSecurityListRequest       msgType = 'x'
	typeSecurityList              msgType = 'y'

	typeTradeCaptureReport    = afterA | 'E'
	typeQuoteRequestReject    = afterA | 'G'
	typeQuoteStatusReport     = afterA | 'I'
	typeQuoteResponse         = afterA | 'J'
	typeTradeCaptureReportAck = afterA | 'R'
)

type tag = quickfix.Tag

// The standard's tags.
const (
	tagAccount                  tag = 1
	tagAvgPx                    tag = 6
	tagBeginSeqNo               tag = 7
	tagClOrdID                  tag = 11
	tagCumQty                   tag = 14
	tagCurrency                 tag = 15
	tagEndSeqNo                 tag = 16
	tagExecID                   tag = 17
	tagExecInst                 tag = 18
	tagExecRefID                tag = 19
	tagIOIID                    tag = 23
	tagIOIRefID                 tag = 26
	tagIOIQty                   tag = 27
	tagIOITransType             tag = 28
	tagLastPx                   tag = 31
	tagLastQty                  tag = 32
	tagNoLinesOfText            tag = 33
	tagMsgSeqNum                tag = 34
	tagMsgType                  tag = 35
	tagNewSeqNo                 tag = 36
	tagOrderID                  tag = 37
	tagOrderQty                 tag = 38
	tagOrdStatus                tag = 39
	tagOrdType                  tag = 40
	tagOrigClOrdID              tag = 41
	tagOrigTime                 tag = 42
	tagPossDupFlag              tag = 43
	tagPrice                    tag = 44
	tagRefSeqNum                tag = 45
	tagSenderCompID             tag = 49
	tagSendingTime              tag = 52
	tagSide                     tag = 54
	tagSymbol                   tag = 55
	tagTargetCompID             tag = 56
	tagText                     tag = 58
	tagTimeInForce              tag = 59
	tagTransactTime             tag = 60
	tagValidUntilTime           tag = 62
	tagTradeDate                tag = 75
	tagPossResend               tag = 97
	tagEncryptMethod            tag = 98
	tagStopPx                   tag = 99
	tagCxlRejReason             tag = 102
	tagOrdRejReason             tag = 103
	tagHeartBtInt               tag = 108
	tagMinQty                   tag = 110
	tagMaxFloor                 tag = 111
	tagTestReqID                tag = 112
	tagQuoteID                  tag = 117
	tagOrigSendingTime          tag = 122
	tagGapFillFlag              tag = 123
	tagExpireTime               tag = 126
	tagQuoteReqID               tag = 131
	tagBidPx                    tag = 132
	tagOfferPx                  tag = 133
	tagBidSize                  tag = 134
	tagOfferSize                tag = 135
	tagResetSeqNumFlag          tag = 141
	tagNoRelatedSym             tag = 146
	tagHeadline                 tag = 148
	tagExecType                 tag = 150
	tagLeavesQty                tag = 151
	tagSecurityType             tag = 167
	tagEffectiveTime            tag = 168
	tagXMLDataLen               tag = 212
	tagNoRoutingIDs             tag = 215
	tagContractMultiplier       tag = 231
	tagNoStipulations           tag = 232
	tagStipulationType          tag = 233
	tagStipulationValue         tag = 234
	tagMDReqID                  tag = 262
	tagSubscriptionRequestType  tag = 263
	tagMarketDepth              tag = 264
	tagMDUpdateType             tag = 265
	tagAggregatedBook           tag = 266
	tagNoMDEntryTypes           tag = 267
	tagNoMDEntries              tag = 268
	tagMDEntryType              tag = 269
	tagMDEntryPx                tag = 270
	tagMDEntrySize              tag = 271
	tagMDEntryDate              tag = 272
	tagMDEntryTime              tag = 273
	tagMDEntryID                tag = 278
	tagMDUpdateAction           tag = 279
	tagMDReqRejReason           tag = 281
	tagDeleteReason             tag = 285
	tagDefBidSize               tag = 293
	tagDefOfferSize             tag = 294
	tagNoQuoteEntries           tag = 295
	tagNoQuoteSets              tag = 296
	tagQuoteStatus              tag = 297
	tagQuoteCancelType          tag = 298
	tagQuoteEntryID             tag = 299
	tagQuoteRejectReason        tag = 300
	tagQuoteSetID               tag = 302
	tagUnderlyingSymbol         tag = 311
	tagSecurityReqID            tag = 320
	tagSecurityResponseID       tag = 322
	tagSecurityStatusReqID      tag = 324
	tagUnsolicitedIndicator     tag = 325
	tagSecurityTradingStatus    tag = 326
	tagHighPx                   tag = 332
	tagLowPx                    tag = 333
	tagQuoteSetValidUntilTime   tag = 367
	tagQuoteEntryRejectReason   tag = 368
	tagRefTagID                 tag = 371
	tagRefMsgType               tag = 372
	tagSessionRejectReason      tag = 373
	tagComplianceID             tag = 376
	tagExecRestatementReason    tag = 378
	tagBusinessRejectRefID      tag = 379
	tagBusinessRejectReason     tag = 380
	tagTotNoRelatedSym          tag = 393
	tagExpireDate               tag = 432
	tagCxlRejResponseTo         tag = 434
	tagMultiLegReportingType    tag = 442
	tagPartyIDSource            tag = 447
	tagPartyID                  tag = 448
	tagPartyRole                tag = 452
	tagNoPartyIDs               tag = 453
	tagTradeReportTransType     tag = 487
	tagPartySubID               tag = 523
	tagSecondaryExecID          tag = 527
	tagMassCancelRequestType    tag = 530
	tagMassCancelResponse       tag = 531
	tagMassCancelRejectReason   tag = 532
	tagTotalAffectedOrders      tag = 533
	tagQuoteType                tag = 537
	tagMaturityDate             tag = 541
	tagCrossID                  tag = 548
	tagCrossType                tag = 549
	tagCrossPrioritization      tag = 550
	tagNoSides                  tag = 552
	tagPassword                 tag = 554
	tagNoLegs                   tag = 555
	tagSecurityListRequestType  tag = 559
	tagSecurityRequestResult    tag = 560
	tagRoundLot                 tag = 561
	tagMinTradeVol              tag = 562
	tagLegPrice                 tag = 566
	tagPreviouslyReported       tag = 570
	tagTradeReportID            tag = 571
	tagTradeReportRefID         tag = 572
	tagCustOrderCapacity        tag = 582
	tagLegSymbol                tag = 600
	tagLegRatioQty              tag = 623
	tagLegSide                  tag = 624
	tagTradingSessionSubID      tag = 625
	tagWorkingIndicator         tag = 636
	tagLegLastPx                tag = 637
	tagMktBidPx                 tag = 645
	tagMktOfferPx               tag = 646
	tagQuoteStatusReqID         tag = 649
	tagLegRefID                 tag = 654
	tagQuoteRequestRejectReason tag = 658
	tagLegBidPx                 tag = 681
	tagNoLegStipulations        tag = 683
	tagLegOfferPx               tag = 684
	tagLegQty                   tag = 687
	tagLegStipulationType       tag = 688
	tagLegStipulationValue      tag = 689
	tagQuoteRespID              tag = 693
	tagQuoteRespType            tag = 694
	tagNoUnderlyings            tag = 711
	tagTotNumTradeReports       tag = 748
	tagTradeReportRejectReason  tag = 751
	tagOrdStatusReqID           tag = 790
	tagCopyMsgIndicator         tag = 797
	tagNoPartySubIDs            tag = 802
	tagPartySubIDType           tag = 803
	tagTradeLinkID              tag = 820
	tagTradeLegRefID            tag = 824
	tagTrdType                  tag = 828
	tagLastLiquidityInd         tag = 851
	tagTradeReportType          tag = 856
	tagNoInstrAttrib            tag = 870
	tagInstrAttribType          tag = 871
	tagInstrAttribValue         tag = 872
	tagLastFragment             tag = 893
	tagTrdRptStatus             tag = 939
)

// The venue's own tags. Clients send them and never receive them, so the standard dictionary serves.
const (
	tagKillSwitch       tag = 5001
	tagFirm             tag = 5002
	tagSelfTrade        tag = 5003
	tagProtectionAction tag = 5010
	tagProtectionWindow tag = 5011
	tagProtectionQty    tag = 5012
	tagProtectionDelta  tag = 5013
	tagProtectionFills  tag = 5014
)
