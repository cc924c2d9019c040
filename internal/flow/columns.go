package flow

import (
	"cmp"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// A column is the meaning of a cell, whatever the header calls it.
type column uint8

const (
	colAction column = iota
	colID
	colSide
	colPrice
	colQty
	colTIF
	colDisplay
	colStop
	colPostOnly
	colAccount
	colSymbol
	colSelfTrade
	colCTI
	colOrigin
	colExpires
	colTime // this and the rest are only for files
	colOtherAccount
	colOtherID
	colOpposite // this and the next two are only for files of trades
	colTrader
	colKind
	colDate // the day of a time column that holds only the time of day
	columnCount
)

// fields holds one row's text by column. A column that the file lacks is empty.
type fields [columnCount]string

var columns = vocabulary[column]{
	{"action", colAction, "orderaction operation op command cmd"},
	{"id", colID, "orderid ordid oid clordid clientorderid clientoid orderno ordernumber order# orderref orderreference"},
	{"side", colSide, "buysell bs direction orderside bidask"},
	{"price", colPrice, "px limitprice limitpx lmtprice orderprice"},
	{"qty", colQty, "quantity size orderqty orderquantity ordersize"},
	{"tif", colTIF, "timeinforce validity"},
	{"display", colDisplay, "displayqty displaysize displayquantity visibleqty visiblesize visiblequantity iceberg icebergqty icebergsize peak peaksize maxfloor"},
	{"stop", colStop, "stopprice stoppx trigger triggerprice"},
	{"post_only", colPostOnly, "postonly ispostonly makeronly"},
	{"account", colAccount, "acct acc accountid accountname accountno accountnumber"},
	{"symbol", colSymbol, "sym ticker instrument"},
	{"self_trade", colSelfTrade, "selftrade selftradeprevention stp"},
	{"cti", colCTI, "customertypeindicator"},
	{"origin", colOrigin, ""},
	{"expires", colExpires, "expiresat expiretime expirytime expirationtime goodtilldate goodtildate expiresutc"},
	{"time", colTime, "timestamp ts datetime date&time transacttime ordertime eventtime timeutc timestamputc"},
	{"other_account", colOtherAccount, "otheraccount contraaccount"},
	{"other_id", colOtherID, "otherid otherorderid contraid"},
	{"date", colDate, "orderdate"},
}

// looseColumns may mean something else: an amount is often price times quantity. They are used only
// when the header has no plainer name for a column that every order needs.
var looseColumns = vocabulary[column]{
	{"order", colID, "ref reference"},
	{"limit", colPrice, "rate"},
	{"amount", colQty, "volume vol shares lots contracts units"},
}

// numberColumns are the columns that hold evidence of the decimal mark.
var numberColumns = [...]column{colPrice, colQty, colDisplay, colStop}

func (c column) String() string { return cmp.Or(columns.name(c), tradeColumns.name(c)) }

// suggestColumn returns a hint naming the column of which name may be a misspelling, or nothing.
func suggestColumn(name string) string {
	word := fold(name)
	if len(word) > maxNameBytes {
		return ""
	}
	hint, best := "", min(2, len(word)/3)+1
	for _, c := range columns {
		for _, known := range slices.Insert(strings.Fields(c.synonyms), 0, c.name) {
			if distance := levenshtein.ComputeDistance(word, known); distance < best {
				hint, best = "; did you mean "+c.name+"?", distance
			}
		}
	}
	return hint
}
