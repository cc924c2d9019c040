package swapdata

// publicColumns are those of a repository's public reports under CFTC Part 43, in their order.
// The venue leaves empty those that it does not know, such as day counts and payment frequencies.
const publicColumns = `
Dissemination Identifier, Original Dissemination Identifier, Action type, Event type, Event timestamp, Amendment indicator, Asset Class,
Product name, Cleared, Mandatory clearing indicator, Execution Timestamp, Effective Date, Expiration Date,
Maturity date of the underlier, Non-standardized term indicator, Platform identifier, Prime brokerage transaction indicator,
Block trade election indicator, Large notional off-facility swap election indicator, Notional amount-Leg 1, Notional amount-Leg 2,
Notional currency-Leg 1, Notional currency-Leg 2, Notional quantity-Leg 1, Notional quantity-Leg 2, Total notional quantity-Leg 1,
Total notional quantity-Leg 2, Quantity frequency multiplier-Leg 1, Quantity frequency multiplier-Leg 2, Quantity unit of measure-Leg 1,
Quantity unit of measure-Leg 2, Quantity frequency-Leg 1, Quantity frequency-Leg 2,
Notional amount in effect on associated effective date-Leg 1, Notional amount in effect on associated effective date-Leg 2,
Effective date of the notional amount-Leg 1, Effective date of the notional amount-Leg 2, End date of the notional amount-Leg 1,
End date of the notional amount-Leg 2, Call amount, Call currency, Put amount, Put currency, Exchange rate, Exchange rate basis,
First exercise date, Fixed rate-Leg 1, Fixed rate-Leg 2, Option Premium Amount, Option Premium Currency, Price, Price unit of measure,
Spread-Leg 1, Spread-Leg 2, Spread currency-Leg 1, Spread currency-Leg 2, Strike Price, Strike price currency/currency pair,
Post-priced swap indicator, Price currency, Price notation, Spread notation-Leg 1, Spread notation-Leg 2, Strike price notation,
Fixed rate day count convention-leg 1, Fixed rate day count convention-leg 2, Floating rate day count convention-leg 1,
Floating rate day count convention-leg 2, Floating rate reset frequency period-leg 1, Floating rate reset frequency period-leg 2,
Floating rate reset frequency period multiplier-leg 1, Floating rate reset frequency period multiplier-leg 2, Other payment amount,
Fixed rate payment frequency period-Leg 1, Floating rate payment frequency period-Leg 1, Fixed rate payment frequency period-Leg 2,
Floating rate payment frequency period-Leg 2, Fixed rate payment frequency period multiplier-Leg 1,
Floating rate payment frequency period multiplier-Leg 1, Fixed rate payment frequency period multiplier-Leg 2,
Floating rate payment frequency period multiplier-Leg 2, Other payment type, Other payment currency, Settlement currency-Leg 1,
Settlement currency-Leg 2, Settlement location, Collateralisation category, Custom basket indicator, Index factor, Underlier ID-Leg 1,
Underlier ID-Leg 2, Underlier ID source-Leg 1, Underlying Asset Name, Underlying asset subtype or underlying contract subtype-Leg 1,
Underlying asset subtype or underlying contract subtype-Leg 2, Embedded Option type, Option Type, Option Style, Package indicator,
Package transaction price, Package transaction price currency, Package transaction price notation, Package transaction spread,
Package transaction spread currency, Package transaction spread notation, Physical delivery location-Leg 1, Delivery Type,
Unique Product Identifier, UPI FISN, UPI Underlier Name,`

// ownColumns add what a repository is told and the public is not.
const ownColumns = `
Unique swap identifier, Prior unique swap identifier, Reporting counterparty, Reporting counterparty LEI, Other counterparty,
Other counterparty LEI, Reporting counterparty side, Repository, Contract, Trade kind, Revision, Package identifier, Package part,
Custom terms, Receipt timestamp`

// deliveryColumns end each row. They are no part of a Report's Row, since they differ from one sending to the next.
const deliveryColumns = ",Sent timestamp,Acknowledged timestamp"
