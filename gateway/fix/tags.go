package fix

import "github.com/quickfixgo/quickfix"

// venueID is the venue's CompID.
const venueID = "OUTCRY"

// A msgType is a MsgType of one character, as all of those in use are.
type msgType byte

const (
	typeHeartbeat                 msgType = '0'
	typeTestRequest               msgType = '1'
	typeResendRequest             msgType = '2'
	typeReject                    msgType = '3'
	typeSequenceReset             msgType = '4'
	typeLogout                    msgType = '5'
	typeExecutionReport           msgType = '8'
	typeOrderCancelReject         msgType = '9'
	typeLogon                     msgType = 'A'
	typeNews                      msgType = 'B'
	typeNewOrderSingle            msgType = 'D'
	typeOrderCancelRequest        msgType = 'F'
	typeOrderCancelReplaceRequest msgType = 'G'
	typeOrderStatusRequest        msgType = 'H'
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
)

type tag = quickfix.Tag

// The standard's tags.
const (
	tagAccount                 tag = 1
	tagAvgPx                   tag = 6
	tagBeginSeqNo              tag = 7
	tagClOrdID                 tag = 11
	tagCumQty                  tag = 14
	tagCurrency                tag = 15
	tagEndSeqNo                tag = 16
	tagExecID                  tag = 17
	tagExecInst                tag = 18
	tagLastPx                  tag = 31
	tagLastQty                 tag = 32
	tagNoLinesOfText           tag = 33
	tagMsgSeqNum               tag = 34
	tagMsgType                 tag = 35
	tagNewSeqNo                tag = 36
	tagOrderID                 tag = 37
	tagOrderQty                tag = 38
	tagOrdStatus               tag = 39
	tagOrdType                 tag = 40
	tagOrigClOrdID             tag = 41
	tagOrigTime                tag = 42
	tagPossDupFlag             tag = 43
	tagPrice                   tag = 44
	tagRefSeqNum               tag = 45
	tagSenderCompID            tag = 49
	tagSendingTime             tag = 52
	tagSide                    tag = 54
	tagSymbol                  tag = 55
	tagTargetCompID            tag = 56
	tagText                    tag = 58
	tagTimeInForce             tag = 59
	tagTransactTime            tag = 60
	tagValidUntilTime          tag = 62
	tagPossResend              tag = 97
	tagEncryptMethod           tag = 98
	tagStopPx                  tag = 99
	tagCxlRejReason            tag = 102
	tagOrdRejReason            tag = 103
	tagHeartBtInt              tag = 108
	tagMinQty                  tag = 110
	tagMaxFloor                tag = 111
	tagTestReqID               tag = 112
	tagQuoteID                 tag = 117
	tagOrigSendingTime         tag = 122
	tagGapFillFlag             tag = 123
	tagExpireTime              tag = 126
	tagBidPx                   tag = 132
	tagOfferPx                 tag = 133
	tagBidSize                 tag = 134
	tagOfferSize               tag = 135
	tagResetSeqNumFlag         tag = 141
	tagNoRelatedSym            tag = 146
	tagHeadline                tag = 148
	tagExecType                tag = 150
	tagLeavesQty               tag = 151
	tagSecurityType            tag = 167
	tagEffectiveTime           tag = 168
	tagXMLDataLen              tag = 212
	tagContractMultiplier      tag = 231
	tagMDReqID                 tag = 262
	tagSubscriptionRequestType tag = 263
	tagMarketDepth             tag = 264
	tagMDUpdateType            tag = 265
	tagAggregatedBook          tag = 266
	tagNoMDEntryTypes          tag = 267
	tagNoMDEntries             tag = 268
	tagMDEntryType             tag = 269
	tagMDEntryPx               tag = 270
	tagMDEntrySize             tag = 271
	tagMDEntryDate             tag = 272
	tagMDEntryTime             tag = 273
	tagMDEntryID               tag = 278
	tagMDUpdateAction          tag = 279
	tagMDReqRejReason          tag = 281
	tagDefBidSize              tag = 293
	tagDefOfferSize            tag = 294
	tagNoQuoteEntries          tag = 295
	tagNoQuoteSets             tag = 296
	tagQuoteStatus             tag = 297
	tagQuoteCancelType         tag = 298
	tagQuoteEntryID            tag = 299
	tagQuoteRejectReason       tag = 300
	tagQuoteSetID              tag = 302
	tagUnderlyingSymbol        tag = 311
	tagSecurityReqID           tag = 320
	tagSecurityResponseID      tag = 322
	tagSecurityStatusReqID     tag = 324
	tagUnsolicitedIndicator    tag = 325
	tagSecurityTradingStatus   tag = 326
	tagHighPx                  tag = 332
	tagLowPx                   tag = 333
	tagQuoteSetValidUntilTime  tag = 367
	tagQuoteEntryRejectReason  tag = 368
	tagRefTagID                tag = 371
	tagRefMsgType              tag = 372
	tagSessionRejectReason     tag = 373
	tagExecRestatementReason   tag = 378
	tagBusinessRejectReason    tag = 380
	tagTotNoRelatedSym         tag = 393
	tagExpireDate              tag = 432
	tagCxlRejResponseTo        tag = 434
	tagMultiLegReportingType   tag = 442
	tagNoPartyIDs              tag = 453
	tagSecondaryExecID         tag = 527
	tagMassCancelRequestType   tag = 530
	tagMassCancelResponse      tag = 531
	tagMassCancelRejectReason  tag = 532
	tagTotalAffectedOrders     tag = 533
	tagMaturityDate            tag = 541
	tagCrossID                 tag = 548
	tagCrossType               tag = 549
	tagCrossPrioritization     tag = 550
	tagNoSides                 tag = 552
	tagPassword                tag = 554
	tagNoLegs                  tag = 555
	tagSecurityListRequestType tag = 559
	tagSecurityRequestResult   tag = 560
	tagRoundLot                tag = 561
	tagMinTradeVol             tag = 562
	tagCustOrderCapacity       tag = 582
	tagLegSymbol               tag = 600
	tagLegRatioQty             tag = 623
	tagLegSide                 tag = 624
	tagTradingSessionSubID     tag = 625
	tagWorkingIndicator        tag = 636
	tagQuoteStatusReqID        tag = 649
	tagNoUnderlyings           tag = 711
	tagOrdStatusReqID          tag = 790
	tagCopyMsgIndicator        tag = 797
	tagNoPartySubIDs           tag = 802
	tagLastLiquidityInd        tag = 851
	tagNoInstrAttrib           tag = 870
	tagInstrAttribType         tag = 871
	tagInstrAttribValue        tag = 872
	tagLastFragment            tag = 893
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
