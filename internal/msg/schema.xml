<?xml version="1.0" encoding="UTF-8"?>
<sbe:messageSchema xmlns:sbe="http://fixprotocol.io/2016/sbe" package="outcry" id="1" version="1" byteOrder="littleEndian"
    description="Outcry's commands and events. Later versions only add: messages, values, and fields whose zero means absent.">
  <types>
    <composite name="messageHeader">
      <type name="blockLength" primitiveType="uint16"/>
      <type name="templateId" primitiveType="uint16"/>
      <type name="schemaId" primitiveType="uint16"/>
      <type name="version" primitiveType="uint16"/>
    </composite>
    <composite name="groupSizeEncoding">
      <type name="blockLength" primitiveType="uint16"/>
      <type name="numInGroup" primitiveType="uint16"/>
    </composite>
    <composite name="varDataEncoding">
      <type name="length" primitiveType="uint16"/>
      <type name="varData" primitiveType="uint8" length="0"/>
    </composite>
    <composite name="varTextEncoding">
      <type name="length" primitiveType="uint16"/>
      <type name="varData" primitiveType="uint8" length="0" characterEncoding="UTF-8"/>
    </composite>

    <type name="Price" primitiveType="int64" description="counts a contract's ticks"/>
    <type name="Lots" primitiveType="int64" description="counts a contract's lots"/>
    <type name="Time" primitiveType="int64" description="is nanoseconds since 1970 UTC on the venue's clock"/>
    <type name="Duration" primitiveType="int64" description="is a span of the venue's time in nanoseconds"/>
    <type name="Date" primitiveType="int32" description="is days since 1970 in the venue's time zone"/>
    <type name="RequestID" primitiveType="uint64" description="is the sender's number for a request, repeated in exactly one event"/>
    <type name="OrderID" primitiveType="uint64" description="is the venue's number for an order; it rises in order of entry"/>
    <type name="TradeID" primitiveType="uint64" description="numbers the venue's trades from 1"/>
    <type name="ContractID" primitiveType="uint32" description="numbers contracts from 1 in order of definition"/>
    <type name="ProductID" primitiveType="uint32" description="numbers products, the groups of contracts on one underlying, from 1"/>
    <type name="AccountID" primitiveType="uint32" description="numbers accounts from 1 in order of definition"/>
    <type name="FirmID" primitiveType="uint32" description="numbers firms from 1 in order of definition"/>
    <type name="UserID" primitiveType="uint32" description="numbers users from 1 in order of definition; 0 is the venue itself"/>
    <type name="OwnerID" primitiveType="uint32" description="numbers beneficial owners; accounts of owner 0 may trade with each other"/>
    <type name="ControllerID" primitiveType="uint32" description="numbers those who control accounts; an account of controller 0 stands alone"/>
    <type name="DayTime" primitiveType="int32" description="is seconds after midnight on a local clock"/>
    <type name="Weekdays" primitiveType="uint8" description="has a bit for each day of the week, the lowest for Sunday"/>
    <type name="Figure" primitiveType="int64" description="is ticks, lots, a count or a time, as a refusal's reason says"/>
    <type name="Currency" primitiveType="char" length="4" description="is a currency's code, padded with zero bytes; empty is the venue's base currency"/>
    <type name="Text" primitiveType="char" length="200" characterEncoding="UTF-8" description="is an operator's words, padded with zero bytes"/>
    <type name="DealID" primitiveType="uint64" description="numbers requests for quote, indications, blocks and arranged trades from 1"/>
    <type name="OfferID" primitiveType="uint64" description="names one quote within a request for quote"/>
    <type name="ReportID" primitiveType="uint64" description="numbers the reports to the swap data repository from 1"/>
    <type name="LEI" primitiveType="char" length="20" description="is a legal entity identifier in upper case, or empty"/>
    <type name="Template" primitiveType="uint16" description="is a message's id in this schema"/>
    <type name="CTI" primitiveType="uint8" description="is a customer type indicator, 1 to 4; 0 takes the account's"/>
    <type name="ClientID" primitiveType="char" length="36" characterEncoding="UTF-8" description="is a client's id for an order, padded with zero bytes"/>
    <type name="Name" primitiveType="char" length="64" characterEncoding="UTF-8" description="is a symbol or name, padded with zero bytes"/>
    <type name="Login" primitiveType="char" length="6" description="is a SoupBinTCP user name in upper case, padded with zero bytes"/>
    <type name="Session" primitiveType="char" length="10" description="names a day's SoupBinTCP or MoldUDP64 session, padded with zero bytes"/>
    <type name="Address" primitiveType="uint8" length="16" description="is an IPv6 address, or an IPv4 one mapped into it"/>
    <type name="Secret" primitiveType="uint8" length="32" description="is the SHA-256 of a secret"/>
    <type name="FIXSeq" primitiveType="uint64" description="is a FIX MsgSeqNum"/>
    <type name="FIXType" primitiveType="char" length="4" description="is a FIX MsgType, padded with zero bytes"/>
    <type name="FIXText" primitiveType="char" length="160" characterEncoding="UTF-8" description="is a sentence for a FIX client, padded with zero bytes"/>
    <type name="Digest" primitiveType="uint8" length="16" description="is the first half of a SHA-256"/>

    <composite name="Decimal" description="is mantissa times ten to the exponent">
      <type name="mantissa" primitiveType="int64"/>
      <type name="exponent" primitiveType="int8"/>
      <type name="padding" primitiveType="uint8" length="7"/>
    </composite>
    <composite name="Amount" description="is an unsigned 128-bit count of 10^-18 of the base currency">
      <type name="low" primitiveType="uint64"/>
      <type name="high" primitiveType="uint64"/>
    </composite>

    <enum name="Bool" encodingType="uint8" description="is true or false">
      <validValue name="False">0</validValue>
      <validValue name="True">1</validValue>
    </enum>
    <enum name="Channel" encodingType="uint8" description="is the way by which a command came">
      <validValue name="Venue" description="the venue's own timers and restarts">0</validValue>
      <validValue name="File" description="the venue file">1</validValue>
      <validValue name="Flow" description="an order-flow file or a simulation">2</validValue>
      <validValue name="HTTP">3</validValue>
      <validValue name="Binary">4</validValue>
      <validValue name="FIX">5</validValue>
    </enum>
    <enum name="Side" encodingType="uint8" description="is buy or sell">
      <validValue name="None" description="where a side is optional">0</validValue>
      <validValue name="Buy">1</validValue>
      <validValue name="Sell">2</validValue>
    </enum>
    <enum name="OrderType" encodingType="uint8" description="says which of an order's prices apply">
      <validValue name="Limit">0</validValue>
      <validValue name="Market">1</validValue>
      <validValue name="Stop">2</validValue>
      <validValue name="StopLimit">3</validValue>
    </enum>
    <enum name="TIF" encodingType="uint8" description="is an order's time in force">
      <validValue name="Day">0</validValue>
      <validValue name="GTC">1</validValue>
      <validValue name="IOC">2</validValue>
      <validValue name="FOK">3</validValue>
      <validValue name="GTD" description="until the order's expires">4</validValue>
    </enum>
    <enum name="SelfTrade" encodingType="uint8" description="says what to cancel when an order meets its owner's">
      <validValue name="CancelIncoming">0</validValue>
      <validValue name="CancelResting">1</validValue>
      <validValue name="CancelBoth">2</validValue>
    </enum>
    <enum name="Origin" encodingType="uint8" description="says whose money trades">
      <validValue name="Default" description="the account's">0</validValue>
      <validValue name="House">1</validValue>
      <validValue name="Customer">2</validValue>
    </enum>
    <enum name="Change" encodingType="uint8" description="says what a change's quantity means">
      <validValue name="Reduce" description="the size to take off">1</validValue>
      <validValue name="Amend" description="the total size, fills included">2</validValue>
      <validValue name="Replace" description="the open size">3</validValue>
    </enum>
    <enum name="Role" encodingType="uint8" description="says what a user may do">
      <validValue name="Disabled">0</validValue>
      <validValue name="Trader">1</validValue>
      <validValue name="Operator">2</validValue>
      <validValue name="Clearing">3</validValue>
      <validValue name="Viewer">4</validValue>
      <validValue name="DropCopy">5</validValue>
      <validValue name="Agent" description="a settlement agent">6</validValue>
      <validValue name="PrimeBroker">7</validValue>
      <validValue name="Desk" description="the venue's own, which may act for any account">8</validValue>
      <validValue name="Broker" description="may report trades for the accounts that name its firm">9</validValue>
    </enum>
    <enum name="Credit" encodingType="uint8" description="says whether an account has a credit limit">
      <validValue name="None" description="it cannot trade">0</validValue>
      <validValue name="Limited">1</validValue>
      <validValue name="Unlimited">2</validValue>
    </enum>
    <enum name="Quoted" encodingType="uint8" description="says what a contract's price stands for">
      <validValue name="AsPrice">0</validValue>
      <validValue name="AsRate">1</validValue>
      <validValue name="AsSpread">2</validValue>
    </enum>
    <enum name="Cause" encodingType="uint8" description="says why an order was cancelled">
      <validValue name="Requested" description="by a cancel, or a change that left nothing open">0</validValue>
      <validValue name="Unfilled" description="the remainder of a market, IOC or FOK order">1</validValue>
      <validValue name="SelfTrade" description="it met an order of its own owner">2</validValue>
      <validValue name="PostOnly" description="a post-only stop-limit would have traded on firing">3</validValue>
      <validValue name="NoRoom" description="its price level could not take it">4</validValue>
      <validValue name="Risk" description="a stop failed its risk checks on firing">5</validValue>
      <validValue name="CreditCut" description="the account's credit no longer covers it">6</validValue>
      <validValue name="Restart" description="the venue restarted">7</validValue>
      <validValue name="Disabled" description="its user, account or contract was disabled or changed hands">8</validValue>
      <validValue name="Requoted" description="a mass quote replaced or pulled it">9</validValue>
      <validValue name="MassCancel">10</validValue>
      <validValue name="KillSwitch">11</validValue>
      <validValue name="Protection" description="the account's market-maker protection tripped">12</validValue>
      <validValue name="Disconnect" description="the session that entered it ended">13</validValue>
      <validValue name="Close" description="the trading day ended">14</validValue>
      <validValue name="Halt">15</validValue>
      <validValue name="Expired" description="its own time ran out">16</validValue>
      <validValue name="ContractExpired">17</validValue>
      <validValue name="PriceLimit" description="the price band or the daily limit no longer allows its price">18</validValue>
      <validValue name="PositionLimit" description="a position limit, an allowance or a restriction no longer allows it">19</validValue>
      <validValue name="Ineligible" description="its account may no longer trade the product">20</validValue>
      <validValue name="Cross" description="the other side of its cross was cancelled or refused">21</validValue>
    </enum>
    <enum name="Reason" encodingType="uint16" description="says why a command was refused">
      <validValue name="None">0</validValue>
      <validValue name="BadMessage" description="the command is unknown or has a value outside its range">1</validValue>
      <validValue name="NotPermitted" description="this user may not do that for this account">2</validValue>
      <validValue name="UnknownAccount" description="there is no such account">3</validValue>
      <validValue name="UnknownSymbol" description="there is no such contract">4</validValue>
      <validValue name="UnknownOrder" description="the account has no live order with that id">5</validValue>
      <validValue name="DuplicateID" description="the account already has a live order with that id">6</validValue>
      <validValue name="OffTick" description="a price is not a multiple of the tick">7</validValue>
      <validValue name="OffLot" description="a size is not a multiple of the lot">8</validValue>
      <validValue name="OutOfRange" description="a price or size does not fit 64 bits of ticks or lots">9</validValue>
      <validValue name="BadQty" description="the size must be above zero">10</validValue>
      <validValue name="MinQty" description="the size is below the contract's minimum">11</validValue>
      <validValue name="MinPrice" description="the price is below the contract's minimum">12</validValue>
      <validValue name="BadDisplay" description="the display size must be above zero and at least a millionth of the size">13</validValue>
      <validValue name="PostOnlyMustRest" description="a market, IOC or FOK order cannot be post-only">14</validValue>
      <validValue name="PostOnly" description="the post-only order would trade">15</validValue>
      <validValue name="StopReached" description="the last trade has already reached the stop price">16</validValue>
      <validValue name="StopWaiting" description="a waiting stop can be cancelled but not changed">17</validValue>
      <validValue name="NoCredit" description="the account has no credit limit">18</validValue>
      <validValue name="CreditLimit" description="the order would pass the account's credit limit">19</validValue>
      <validValue name="MaxOrderQty" description="the size is above the largest allowed">20</validValue>
      <validValue name="MaxOrderValue" description="the value is above the largest allowed">21</validValue>
      <validValue name="ValueOverflow" description="size times price is too large to count">22</validValue>
      <validValue name="QtyOverflow" description="a position, an order or a price level would pass 64 bits of lots">23</validValue>
      <validValue name="OrdersFull" description="the venue holds as many orders as limits.orders allows">24</validValue>
      <validValue name="LevelsFull" description="the venue holds as many price levels as limits.levels allows">25</validValue>
      <validValue name="PositionsFull" description="the venue holds as many positions as limits.positions allows">26</validValue>
      <validValue name="ContractsFull" description="the venue holds as many contracts as limits.contracts allows">27</validValue>
      <validValue name="AccountsFull" description="the venue holds as many accounts as limits.accounts allows">28</validValue>
      <validValue name="TermsFixed" description="a contract's tick and lot cannot change">29</validValue>
      <validValue name="ReservedID" description="ids that begin with quote: belong to mass quotes">30</validValue>
      <validValue name="BadQuotes" description="a mass quote must name from 1 to 100 contracts, each once">31</validValue>
      <validValue name="CrossedQuote" description="the bid must be below the offer">32</validValue>
      <validValue name="KillSwitch" description="the account's kill switch is on">33</validValue>
      <validValue name="Protection" description="the account's protection in this product has tripped and must be reset">34</validValue>
      <validValue name="ProtectionsFull" description="the venue holds as many protections as limits.protections allows">35</validValue>
      <validValue name="BadProtection" description="protection needs a window above zero, and no limit may be negative">36</validValue>
      <validValue name="UnknownProduct" description="there is no such product">37</validValue>
      <validValue name="UnknownFirm" description="there is no such firm">38</validValue>
      <validValue name="BadID" description="the order id must be UTF-8 text with no control characters, padded with zero bytes">39</validValue>
      <validValue name="Closed" description="the product is closed">40</validValue>
      <validValue name="Halted" description="the product is halted">41</validValue>
      <validValue name="ContractExpired" description="the contract has expired">42</validValue>
      <validValue name="NotInAuction" description="market, IOC, FOK and post-only orders and crosses are not collected for an auction">43</validValue>
      <validValue name="InWorkUp" description="a cross, or a post-only order willing to trade at the session's price, must wait for the work-up to end">44</validValue>
      <validValue name="TIFNotAllowed" description="this product or user does not allow that time in force">45</validValue>
      <validValue name="AlreadyExpired" description="the order's expiry has passed">46</validValue>
      <validValue name="PriceBand" description="the price is outside the price band">47</validValue>
      <validValue name="DailyLimit" description="the price is outside the daily limit">48</validValue>
      <validValue name="PositionLimit" description="the order could pass the position limit over all maturities">49</validValue>
      <validValue name="PrimaryLimit" description="the order could pass the position limit in the primary contract">50</validValue>
      <validValue name="ClosingOnly" description="the account is restricted to closing trades">51</validValue>
      <validValue name="NotEligible" description="the firm is not an eligible contract participant">52</validValue>
      <validValue name="Suspended" description="the firm or the account is suspended">53</validValue>
      <validValue name="NoGuarantee" description="a cleared product needs a clearing firm's guarantee">54</validValue>
      <validValue name="NoAgreement" description="an uncleared product needs a prime broker or the venue-wide agreement">55</validValue>
      <validValue name="ProductNotAllowed" description="the account's prime broker does not allow this product">56</validValue>
      <validValue name="Allowance" description="the order could pass the position that the account's prime broker allows">57</validValue>
      <validValue name="MaxOpenOrders" description="the account has as many open orders as it may">58</validValue>
      <validValue name="NoExchangeRate" description="the product's currency has no exchange rate from the last two business days">59</validValue>
      <validValue name="NoReference" description="a calendar spread needs a reference price in its near leg">60</validValue>
      <validValue name="SameOwner" description="the two sides of a cross must have different owners">61</validValue>
      <validValue name="InCross" description="neither side of a cross can be changed during its exposure">62</validValue>
      <validValue name="BadPrice" description="a settlement price has at most four decimals, and a calendar spread has no settlement or opening price">63</validValue>
      <validValue name="NotHalted" description="the product is not halted">64</validValue>
      <validValue name="NoWhy" description="an operator's act must say why">65</validValue>
      <validValue name="DealsFull" description="the venue holds as many deals as limits.deals allows, or the firm a quarter of them">66</validValue>
      <validValue name="UnknownDeal" description="there is no such deal that is open to this user">67</validValue>
      <validValue name="UnknownQuote" description="that quote has been changed or withdrawn, or never was">68</validValue>
      <validValue name="BadLegs" description="the deal has no legs, more than its form allows, a calendar spread for one, or a lone leg with a price of its own">69</validValue>
      <validValue name="MixedCurrencies" description="the legs of a deal must be in one currency">70</validValue>
      <validValue name="TooFewRespondents" description="the request must go to more unaffiliated firms">71</validValue>
      <validValue name="TooManyRespondents" description="a request may go to at most 100 firms">72</validValue>
      <validValue name="Affirming" description="a quote has been accepted and awaits its affirmation">73</validValue>
      <validValue name="NotAccepted" description="that quote has not been accepted">74</validValue>
      <validValue name="WrongSide" description="the request does not ask for that side">75</validValue>
      <validValue name="Required" description="a required transaction must trade on the book or by a request for quote">76</validValue>
      <validValue name="BelowBlockSize" description="every leg of a block must be worth at least its product's block size">77</validValue>
      <validValue name="NoBlocks" description="the product has no block size">78</validValue>
      <validValue name="NotAdviser" description="only an adviser may add up customers to make a block">79</validValue>
      <validValue name="TooLate" description="the time allowed for that has passed">80</validValue>
      <validValue name="BadTime" description="the time is in the future, or not within this trading day">81</validValue>
      <validValue name="Counterparty" description="the other side did not pass its checks">82</validValue>
      <validValue name="NoMasterAgreement" description="an uncleared product needs an agreement between the two firms">83</validValue>
      <validValue name="PartsDoNotAddUp" description="the parts must add up to the whole">84</validValue>
      <validValue name="NotBunched" description="only a bunched account's trades are allocated, to other accounts of its firm">85</validValue>
      <validValue name="NoBustRange" description="the price is inside the no-bust range">86</validValue>
      <validValue name="StaleTrade" description="the trade has been revised since it was read">87</validValue>
      <validValue name="NotCleared" description="the product is not cleared">88</validValue>
      <validValue name="NoGround" description="that revision needs one of its grounds">89</validValue>
      <validValue name="NotResubmittable" description="only a package rejected for the order of its legs can be sent again, once">90</validValue>
      <validValue name="IsPackage" description="a package cannot be revised in that way">91</validValue>
      <validValue name="UnknownTrade" description="there is no such trade that this user may see">92</validValue>
      <validValue name="MayNotBunch" description="the firm is not allowed to place bunched orders">93</validValue>
      <validValue name="IsOffset" description="an offsetting trade only reverses another, and cannot be revised">94</validValue>
      <validValue name="PartForEachLeg" description="a breakdown needs one part for each leg">95</validValue>
      <validValue name="InDefault" description="the firm, or the account's clearing firm, is in default">96</validValue>
      <validValue name="NotApproved" description="only an account approved for delivery may open a position in the delivery month">97</validValue>
      <validValue name="OutOfTurn" description="the command is not the next of its numbered series">98</validValue>
    </enum>
    <enum name="Breach" encodingType="uint8" description="says which limit of a protection was reached">
      <validValue name="None">0</validValue>
      <validValue name="Qty">1</validValue>
      <validValue name="Fills">2</validValue>
      <validValue name="Delta">3</validValue>
    </enum>
    <enum name="State" encodingType="uint8" description="says whether a contract trades">
      <validValue name="Closed">0</validValue>
      <validValue name="Open">1</validValue>
      <validValue name="PreOpen">2</validValue>
      <validValue name="Halted">3</validValue>
      <validValue name="WorkUp" description="an initial work-up session">4</validValue>
      <validValue name="Continuing" description="a continuing work-up session">5</validValue>
      <validValue name="Expired">6</validValue>
    </enum>
    <enum name="Clearing" encodingType="uint8" description="says what an account needs to trade a product">
      <validValue name="Unset" description="nothing">0</validValue>
      <validValue name="Cleared" description="a clearing firm's guarantee">1</validValue>
      <validValue name="Uncleared" description="a prime broker or the venue-wide agreement">2</validValue>
    </enum>
    <enum name="TradeKind" encodingType="uint8" description="says how a trade came about">
      <validValue name="Book">0</validValue>
      <validValue name="WorkUp">1</validValue>
      <validValue name="Auction">2</validValue>
      <validValue name="Leg" description="one leg of a calendar spread's fill">3</validValue>
      <validValue name="Quote" description="a request for quote">4</validValue>
      <validValue name="Block">5</validValue>
      <validValue name="Arranged">6</validValue>
      <validValue name="Allocation" description="a part of a bunched trade">7</validValue>
      <validValue name="Resubmission" description="a rejected package, booked again">8</validValue>
      <validValue name="Offset" description="the reverse of a trade with a clerical error">9</validValue>
      <validValue name="Correction" description="the trade that takes its place">10</validValue>
    </enum>
    <enum name="PriceKind" encodingType="uint8" description="names one of a contract's daily prices">
      <validValue name="Opening">0</validValue>
      <validValue name="Settlement">1</validValue>
    </enum>
    <enum name="Level" encodingType="uint8" description="says what a position's size calls for">
      <validValue name="None">0</validValue>
      <validValue name="Reportable">1</validValue>
      <validValue name="Accountable">2</validValue>
    </enum>
    <enum name="Act" encodingType="uint8" description="says what a notice is about">
      <validValue name="Announcement">0</validValue>
      <validValue name="Halt">1</validValue>
      <validValue name="Resume">2</validValue>
      <validValue name="PriceLimits">3</validValue>
      <validValue name="PositionLimits">4</validValue>
      <validValue name="Hours">5</validValue>
      <validValue name="OpeningPrice">6</validValue>
      <validValue name="SettlementPrice">7</validValue>
      <validValue name="Restriction" description="an account, which the notice does not name, may only close positions">8</validValue>
      <validValue name="RestrictionLifted">9</validValue>
    </enum>
    <enum name="Form" encodingType="uint8" description="says what kind of deal it is">
      <validValue name="Core">0</validValue>
      <validValue name="Portfolio">1</validValue>
      <validValue name="Firm" description="a request whose quotes trade on acceptance">2</validValue>
      <validValue name="Indication">3</validValue>
      <validValue name="Block" description="a block agreed away from the venue">4</validValue>
      <validValue name="Arranged">5</validValue>
    </enum>
    <enum name="Exemption" encodingType="uint8" description="names the other part of a package that frees it from being required">
      <validValue name="None">0</validValue>
      <validValue name="NewBond">1</validValue>
      <validValue name="Future">2</validValue>
      <validValue name="UnclearedSwap">3</validValue>
      <validValue name="NonSwap">4</validValue>
      <validValue name="SecurityBasedSwap">5</validValue>
    </enum>
    <enum name="Step" encodingType="uint8" description="says what a party does in a deal">
      <validValue name="None">0</validValue>
      <validValue name="Quote">1</validValue>
      <validValue name="Withdraw">2</validValue>
      <validValue name="Pass">3</validValue>
      <validValue name="Affirm">4</validValue>
      <validValue name="Target">5</validValue>
      <validValue name="Refresh">6</validValue>
      <validValue name="Accept">7</validValue>
      <validValue name="Cancel">8</validValue>
    </enum>
    <enum name="News" encodingType="uint8" description="says what has happened in a deal">
      <validValue name="None">0</validValue>
      <validValue name="Quoted">1</validValue>
      <validValue name="Withdrawn">2</validValue>
      <validValue name="Passed">3</validValue>
      <validValue name="Target">4</validValue>
      <validValue name="Refresh">5</validValue>
      <validValue name="Accepted" description="the quote awaits affirmation">6</validValue>
      <validValue name="Reopened" description="the accepted quote was changed or withdrawn">7</validValue>
      <validValue name="Traded">8</validValue>
      <validValue name="Cancelled">9</validValue>
      <validValue name="Lapsed" description="affirmation did not come in time">10</validValue>
      <validValue name="Expired" description="by its own time, the close, a halt, an expiry or a restart">11</validValue>
      <validValue name="Ended" description="it is over, for a cause that this firm is not told">12</validValue>
    </enum>
    <enum name="Entity" encodingType="uint8" description="ranks a firm for who reports">
      <validValue name="Other">0</validValue>
      <validValue name="Financial">1</validValue>
      <validValue name="MajorParticipant">2</validValue>
      <validValue name="Dealer">3</validValue>
    </enum>
    <enum name="AssetClass" encodingType="uint8" description="says who reports when the firms rank alike">
      <validValue name="Other">0</validValue>
      <validValue name="Rates">1</validValue>
      <validValue name="Credit">2</validValue>
      <validValue name="Currency">3</validValue>
      <validValue name="Commodity">4</validValue>
      <validValue name="Option">5</validValue>
    </enum>
    <enum name="BustBasis" encodingType="uint8" description="says what the no-bust range is measured from">
      <validValue name="Midpoint">0</validValue>
      <validValue name="Previous">1</validValue>
    </enum>
    <enum name="Revision" encodingType="uint8" description="says what is done about a trade">
      <validValue name="None">0</validValue>
      <validValue name="Review">1</validValue>
      <validValue name="Bust">2</validValue>
      <validValue name="Void">3</validValue>
      <validValue name="Adjust">4</validValue>
      <validValue name="BrokerCancel">5</validValue>
      <validValue name="Reject">6</validValue>
      <validValue name="Resubmit">7</validValue>
      <validValue name="Correct">8</validValue>
      <validValue name="Allocate">9</validValue>
    </enum>
    <enum name="Ground" encodingType="uint8" description="says why a trade is revised">
      <validValue name="None">0</validValue>
      <validValue name="SystemError">1</validValue>
      <validValue name="LimitExceeded">2</validValue>
      <validValue name="ClientNotAuthorised">3</validValue>
      <validValue name="ProductNotAuthorised">4</validValue>
      <validValue name="LegOrder">5</validValue>
    </enum>
    <enum name="Settles" encodingType="uint8" description="says what becomes of a contract's trades">
      <validValue name="None" description="the clearing house takes no notice of them">0</validValue>
      <validValue name="Cash" description="a future that ends at its last settlement price">1</validValue>
      <validValue name="Delivery" description="a future that is delivered">2</validValue>
      <validValue name="Option" description="an option on a future">3</validValue>
      <validValue name="Swap" description="an uncleared swap that is delivered">4</validValue>
      <validValue name="Forward" description="an uncleared forward, paid in cash on a fixing">5</validValue>
      <validValue name="Elsewhere" description="they are submitted to another clearing house">6</validValue>
    </enum>
    <enum name="Moment" encodingType="uint8" description="names a time in the clearing house's day">
      <validValue name="Positions">0</validValue>
      <validValue name="Payment">1</validValue>
      <validValue name="Coins">2</validValue>
      <validValue name="IntradayCycle">3</validValue>
      <validValue name="IntradayPayment">4</validValue>
      <validValue name="DeliveryPayment">5</validValue>
      <validValue name="Unmatched">6</validValue>
      <validValue name="LastTrades">7</validValue>
      <validValue name="Acceptance">8</validValue>
      <validValue name="Exercise">9</validValue>
      <validValue name="DeliveryNotices">10</validValue>
      <validValue name="DailyCycle">11</validValue>
      <validValue name="Delivery">12</validValue>
      <validValue name="CustomerMargin">13</validValue>
      <validValue name="DeliveryReport">14</validValue>
    </enum>
    <enum name="FIXStep" encodingType="uint8" description="says how a FIX session's standing changes">
      <validValue name="None">0</validValue>
      <validValue name="Logon" description="a Logon is sent, then the reports that waited for it">1</validValue>
      <validValue name="Reset" description="the same, numbered from 1">2</validValue>
      <validValue name="Refusal" description="a Logout is sent in place of a Logon">3</validValue>
      <validValue name="Logoff" description="reports wait from here on">4</validValue>
    </enum>
    <enum name="FIXRequest" encodingType="uint8" description="says what a FIX client asked for">
      <validValue name="None">0</validValue>
      <validValue name="NewOrder">1</validValue>
      <validValue name="Cancel">2</validValue>
      <validValue name="Replace">3</validValue>
      <validValue name="Status">4</validValue>
      <validValue name="MassCancel" description="or the kill switch">5</validValue>
      <validValue name="MassQuote">6</validValue>
      <validValue name="QuoteCancel">7</validValue>
      <validValue name="Protection">8</validValue>
      <validValue name="Cross">9</validValue>
      <validValue name="QuoteRequest" description="the first of those about deals">10</validValue>
      <validValue name="Quote" description="or a QuoteCancel or a QuoteRequestReject in a request">11</validValue>
      <validValue name="QuoteResponse">12</validValue>
      <validValue name="Indication">13</validValue>
      <validValue name="TradeReport">14</validValue>
    </enum>
    <set name="Flag" encodingType="uint8" description="is a set of an order's options">
      <choice name="PostOnly">0</choice>
    </set>
    <set name="Keep" encodingType="uint8" description="names the fields of a change to ignore, leaving the order's own">
      <choice name="Price">0</choice>
      <choice name="Qty">1</choice>
    </set>
    <set name="Known" encodingType="uint8" description="says which of a contract's prices exist">
      <choice name="Opening">0</choice>
      <choice name="Settlement">1</choice>
      <choice name="Reference">2</choice>
    </set>
  </types>

  <!-- Commands from traders. Each begins with its request number. -->
  <sbe:message name="NewOrder" id="1" blockLength="104" semanticType="Command" description="enters an order">
    <field name="request" id="1" type="RequestID"/>
    <field name="price" id="2" type="Price" description="ignored for market and stop orders"/>
    <field name="qty" id="3" type="Lots"/>
    <field name="display" id="4" type="Lots" description="an iceberg's slice; 0 shows everything"/>
    <field name="stopPrice" id="5" type="Price"/>
    <field name="expires" id="150" type="Time" description="of a GTD order, and otherwise 0"/>
    <field name="account" id="6" type="AccountID"/>
    <field name="contract" id="7" type="ContractID"/>
    <field name="clientID" id="8" type="ClientID"/>
    <field name="side" id="9" type="Side"/>
    <field name="orderType" id="10" type="OrderType"/>
    <field name="tif" id="11" type="TIF"/>
    <field name="flags" id="12" type="Flag"/>
    <field name="selfTrade" id="13" type="SelfTrade"/>
    <field name="cti" id="14" type="CTI"/>
    <field name="origin" id="15" type="Origin"/>
  </sbe:message>
  <sbe:message name="CancelOrder" id="2" blockLength="48" semanticType="Command" description="cancels an order">
    <field name="request" id="1" type="RequestID"/>
    <field name="account" id="6" type="AccountID"/>
    <field name="clientID" id="8" type="ClientID"/>
  </sbe:message>
  <sbe:message name="ChangeOrder" id="3" blockLength="72" semanticType="Command" description="reduces, amends or replaces an order">
    <field name="request" id="1" type="RequestID"/>
    <field name="price" id="2" type="Price" description="ignored by a reduce"/>
    <field name="qty" id="3" type="Lots"/>
    <field name="account" id="6" type="AccountID"/>
    <field name="contract" id="7" type="ContractID" description="if not 0, the order must be in this contract"/>
    <field name="clientID" id="8" type="ClientID"/>
    <field name="change" id="16" type="Change"/>
    <field name="keep" id="17" type="Keep"/>
  </sbe:message>
  <sbe:message name="MassQuote" id="4" blockLength="16" semanticType="Command" description="replaces an account's bid and offer in up to 100 contracts, and is answered by Done">
    <field name="request" id="1" type="RequestID"/>
    <field name="account" id="6" type="AccountID"/>
    <field name="flags" id="12" type="Flag"/>
    <field name="selfTrade" id="13" type="SelfTrade"/>
    <group name="pairs" id="72" blockLength="40">
      <field name="bidPrice" id="73" type="Price"/>
      <field name="bidQty" id="74" type="Lots" description="0 pulls the bid"/>
      <field name="askPrice" id="75" type="Price"/>
      <field name="askQty" id="76" type="Lots" description="0 pulls the offer"/>
      <field name="contract" id="7" type="ContractID"/>
    </group>
  </sbe:message>
  <sbe:message name="MassCancel" id="5" blockLength="24" semanticType="Command" description="cancels every order and quote that fits all its fields, and is answered by Done">
    <field name="request" id="1" type="RequestID"/>
    <field name="account" id="6" type="AccountID" description="0 is every account that the sender trades"/>
    <field name="product" id="77" type="ProductID" description="0 is any"/>
    <field name="contract" id="7" type="ContractID" description="0 is any"/>
    <field name="side" id="9" type="Side" description="None is both"/>
  </sbe:message>
  <sbe:message name="KillSwitch" id="6" blockLength="24" semanticType="Command" description="cancels everything and blocks entry, or lifts the block, and is answered by Done">
    <field name="request" id="1" type="RequestID"/>
    <field name="account" id="6" type="AccountID" description="0 is every account of the firm that the sender trades or oversees"/>
    <field name="firm" id="38" type="FirmID" description="0 is a trader's own; ignored with an account"/>
    <field name="reset" id="78" type="Bool"/>
  </sbe:message>
  <sbe:message name="SetProtection" id="7" blockLength="48" semanticType="Command" description="limits the fills of an account's quotes in a product within a rolling window, and is answered by Done">
    <field name="request" id="1" type="RequestID"/>
    <field name="window" id="79" type="Duration"/>
    <field name="maxQty" id="80" type="Lots" description="0 sets no limit"/>
    <field name="maxDelta" id="81" type="Lots" description="bought less sold, either way; 0 sets no limit"/>
    <field name="maxFills" id="82" type="uint32" description="0 sets no limit"/>
    <field name="account" id="6" type="AccountID"/>
    <field name="product" id="77" type="ProductID"/>
  </sbe:message>
  <sbe:message name="ResetProtection" id="8" blockLength="16" semanticType="Command" description="empties the window and allows quotes again, and is answered by Done">
    <field name="request" id="1" type="RequestID"/>
    <field name="account" id="6" type="AccountID"/>
    <field name="product" id="77" type="ProductID"/>
  </sbe:message>
  <sbe:message name="NewCross" id="9" blockLength="112" semanticType="Command" description="shows one side of a cross for the product's exposure time and then enters the other, and is answered by Done">
    <field name="request" id="1" type="RequestID"/>
    <field name="price" id="2" type="Price"/>
    <field name="qty" id="3" type="Lots"/>
    <field name="contract" id="7" type="ContractID"/>
    <field name="account" id="6" type="AccountID" description="of the side shown first"/>
    <field name="otherAccount" id="170" type="AccountID"/>
    <field name="clientID" id="8" type="ClientID"/>
    <field name="otherID" id="123" type="ClientID"/>
    <field name="side" id="9" type="Side" description="of the side shown first"/>
  </sbe:message>
  <sbe:message name="OpenDeal" id="10" blockLength="104" semanticType="Command" description="asks for quotes, shows an indication, or reports a block or an arranged trade, and is answered by Done">
    <field name="request" id="1" type="RequestID"/>
    <field name="value" id="207" type="Decimal" description="the price of a block or an arranged trade"/>
    <field name="agreedAt" id="273" type="Time" description="of a block or an arranged trade"/>
    <field name="endsAt" id="274" type="Time" description="of a firm request"/>
    <field name="indication" id="275" type="DealID" description="whose author is asked too; 0 is none"/>
    <field name="account" id="6" type="AccountID"/>
    <field name="otherAccount" id="170" type="AccountID" description="of a block or an arranged trade whose both sides the sender enters; otherwise 0"/>
    <field name="clientID" id="8" type="ClientID" description="may be empty"/>
    <field name="form" id="276" type="Form"/>
    <field name="exemption" id="277" type="Exemption"/>
    <field name="twoWay" id="278" type="Bool" description="quotes may also be for the reverse of the legs"/>
    <field name="anonymous" id="279" type="Bool" description="of a firm request"/>
    <field name="block" id="280" type="Bool" description="a request is elected as a block"/>
    <group name="legs" id="271" blockLength="96">
      <field name="qty" id="3" type="Lots"/>
      <field name="price" id="2" type="Price" description="if priced"/>
      <field name="contract" id="7" type="ContractID"/>
      <field name="startDate" id="267" type="Date" description="0 is the contract's own"/>
      <field name="endDate" id="268" type="Date"/>
      <field name="terms" id="269" type="Name" description="any other custom terms"/>
      <field name="side" id="9" type="Side"/>
      <field name="priced" id="270" type="Bool"/>
    </group>
    <group name="firms" id="272" blockLength="4">
      <field name="firm" id="38" type="FirmID" description="a respondent, or the one counterparty"/>
    </group>
  </sbe:message>
  <sbe:message name="StepDeal" id="11" blockLength="88" semanticType="Command" description="takes one party's step in a deal, and is answered by Done">
    <field name="request" id="1" type="RequestID"/>
    <field name="deal" id="242" type="DealID"/>
    <field name="quote" id="243" type="OfferID" description="to accept or affirm, or to withdraw, where 0 is all"/>
    <field name="value" id="207" type="Decimal" description="of a quote or a target"/>
    <field name="account" id="6" type="AccountID" description="that quotes, or affirms a reported trade; the desk names one of the respondent's for every step"/>
    <field name="clientID" id="8" type="ClientID" description="may be empty"/>
    <field name="dealStep" id="281" type="Step"/>
    <field name="side" id="9" type="Side" description="the quoter's own in the first leg; None is the one asked for"/>
  </sbe:message>
  <sbe:message name="BreakDown" id="12" blockLength="16" semanticType="Command" description="gives each leg its part of a traded package's price, and is answered by Done">
    <field name="request" id="1" type="RequestID"/>
    <field name="deal" id="242" type="DealID"/>
    <group name="parts" id="282" blockLength="16">
      <field name="value" id="207" type="Decimal"/>
    </group>
  </sbe:message>
  <sbe:message name="Refuse" id="99" blockLength="56" semanticType="Command" description="records a request that a gateway could not translate, and is answered by Refused; clients cannot send it">
    <field name="request" id="1" type="RequestID"/>
    <field name="account" id="6" type="AccountID"/>
    <field name="contract" id="7" type="ContractID"/>
    <field name="clientID" id="8" type="ClientID"/>
    <field name="reason" id="58" type="Reason"/>
    <field name="refusedTemplate" id="59" type="Template"/>
  </sbe:message>

  <!-- Commands that run the venue. Definitions and limits are repeated as events once they take effect. -->
  <sbe:message name="Tick" id="100" blockLength="0" semanticType="Command" description="only moves the clock"/>
  <sbe:message name="NewDay" id="101" blockLength="8" semanticType="Command" description="begins a later day: credit used by executions resets, and sessions and the feed start again from 1">
    <field name="date" id="18" type="Date"/>
  </sbe:message>
  <sbe:message name="Restart" id="102" blockLength="8" semanticType="Command" description="marks a start after recovery">
    <field name="cancelOrders" id="19" type="Bool"/>
  </sbe:message>
  <sbe:message name="SetLimits" id="103" blockLength="32" semanticType="Command" description="sizes the venue">
    <field name="orders" id="20" type="uint32"/>
    <field name="levels" id="21" type="uint32"/>
    <field name="contracts" id="22" type="uint32"/>
    <field name="accounts" id="23" type="uint32"/>
    <field name="positions" id="24" type="uint32"/>
    <field name="protections" id="83" type="uint32"/>
    <field name="deals" id="241" type="uint32"/>
  </sbe:message>
  <sbe:message name="DefineContract" id="104" blockLength="280" semanticType="Command" description="adds or changes a contract">
    <field name="tick" id="25" type="Decimal"/>
    <field name="lot" id="26" type="Decimal"/>
    <field name="contractSize" id="27" type="Decimal"/>
    <field name="marginRate" id="28" type="Decimal"/>
    <field name="maxOrderValue" id="29" type="Amount" description="0 sets no limit"/>
    <field name="maxOrderQty" id="30" type="Lots" description="0 sets no limit"/>
    <field name="minQty" id="31" type="Lots"/>
    <field name="minPrice" id="32" type="Price"/>
    <field name="expires" id="150" type="Time" description="when trading ends for good; 0 is never"/>
    <field name="maturity" id="153" type="Time" description="to which cost of carry is counted"/>
    <field name="starts" id="251" type="Time" description="when the swap takes effect; 0 if it has no fixed start"/>
    <field name="near" id="154" type="ContractID" description="of a calendar spread, the leg that a buyer buys; otherwise 0"/>
    <field name="far" id="155" type="ContractID"/>
    <field name="contract" id="7" type="ContractID"/>
    <field name="product" id="77" type="ProductID"/>
    <field name="symbol" id="33" type="Name"/>
    <field name="productName" id="84" type="Name"/>
    <field name="quoted" id="34" type="Quoted"/>
    <field name="sizeIncreaseKeepsPriority" id="35" type="Bool"/>
    <field name="required" id="36" type="Bool" description="a required transaction, not a permitted one"/>
    <field name="disabled" id="37" type="Bool"/>
  </sbe:message>
  <sbe:message name="DefineFirm" id="105" blockLength="160" semanticType="Command" description="adds or changes a firm">
    <field name="firm" id="38" type="FirmID"/>
    <field name="name" id="39" type="Name"/>
    <field name="affiliation" id="40" type="Name" description="firms with the same one are affiliates"/>
    <field name="ineligible" id="156" type="Bool" description="it is not an eligible contract participant"/>
    <field name="suspended" id="157" type="Bool"/>
    <field name="noAgreement" id="158" type="Bool" description="it has not signed the venue-wide agreement for uncleared products"/>
    <field name="lei" id="244" type="LEI"/>
    <field name="entity" id="245" type="Entity"/>
    <field name="usPerson" id="246" type="Bool"/>
    <field name="adviser" id="247" type="Bool" description="it may add up customers to make a block"/>
    <field name="mayBunch" id="248" type="Bool" description="it may have bunched accounts"/>
  </sbe:message>
  <sbe:message name="DefineAccount" id="106" blockLength="256" semanticType="Command" description="adds or changes an account, and leaves its credit alone">
    <field name="maxOrderValue" id="29" type="Amount" description="0 sets no limit"/>
    <field name="account" id="6" type="AccountID"/>
    <field name="firm" id="38" type="FirmID"/>
    <field name="clearingFirm" id="41" type="FirmID"/>
    <field name="owner" id="42" type="OwnerID"/>
    <field name="controller" id="159" type="ControllerID"/>
    <field name="settlementAgent" id="160" type="FirmID" description="never together with a clearing firm"/>
    <field name="primeBroker" id="161" type="FirmID"/>
    <field name="maxOpenOrders" id="162" type="uint32" description="0 sets no limit"/>
    <field name="broker" id="249" type="FirmID" description="that may report its trades"/>
    <field name="controllerName" id="163" type="Name"/>
    <field name="name" id="39" type="Name"/>
    <field name="ownerName" id="43" type="Name"/>
    <field name="cti" id="14" type="CTI"/>
    <field name="origin" id="15" type="Origin"/>
    <field name="disabled" id="37" type="Bool"/>
    <field name="suspended" id="157" type="Bool"/>
    <field name="bunched" id="250" type="Bool" description="its trades are for several customers, and are allocated afterwards"/>
  </sbe:message>
  <sbe:message name="SetCreditLimit" id="107" blockLength="24" semanticType="Command" description="sets an account's credit limit at once">
    <field name="limit" id="44" type="Amount"/>
    <field name="account" id="6" type="AccountID"/>
    <field name="credit" id="45" type="Credit"/>
  </sbe:message>
  <sbe:message name="DefineUser" id="108" blockLength="152" semanticType="Command" description="adds or changes a user">
    <field name="user" id="46" type="UserID"/>
    <field name="firm" id="38" type="FirmID"/>
    <field name="messageRate" id="95" type="uint32" description="requests a second on each channel; 0 takes the venue file's"/>
    <field name="name" id="39" type="Name"/>
    <field name="secret" id="47" type="Secret"/>
    <field name="binaryPassword" id="48" type="Secret"/>
    <field name="binaryLogin" id="49" type="Login"/>
    <field name="role" id="50" type="Role"/>
    <field name="narrowed" id="51" type="Bool" description="a trader may use only the accounts listed, not all of the firm's"/>
    <field name="keepsOrders" id="85" type="Bool" description="its orders stay when its session ends"/>
    <field name="suspended" id="157" type="Bool" description="it is as if disabled, but keeps its role and secrets"/>
    <field name="dayOrdersOnly" id="164" type="Bool" description="it may not enter GTC or GTD orders"/>
    <group name="accounts" id="52" blockLength="4">
      <field name="account" id="6" type="AccountID"/>
    </group>
    <group name="sources" id="96" blockLength="17">
      <field name="address" id="97" type="Address"/>
      <field name="bits" id="98" type="uint8" description="of the 128 that must match"/>
    </group>
  </sbe:message>
  <sbe:message name="DefineProduct" id="116" blockLength="280" semanticType="Command" description="adds or changes the rules of a product; one that only its contracts name has none">
    <field name="workUp" id="166" type="Duration" description="of a session; 0 has none"/>
    <field name="crossExposure" id="167" type="Duration"/>
    <field name="carryRate" id="174" type="Decimal" description="a year of 365 days, as a fraction, for a new maturity's opening price"/>
    <field name="blockSize" id="252" type="Amount" description="the least value of a block; 0 allows none"/>
    <field name="blockDelay" id="253" type="Duration"/>
    <field name="bustRange" id="254" type="Decimal" description="as a fraction; 0 sets none"/>
    <field name="product" id="77" type="ProductID"/>
    <field name="productName" id="84" type="Name"/>
    <field name="currency" id="175" type="Currency"/>
    <field name="clearing" id="176" type="Clearing"/>
    <field name="reopenAuction" id="177" type="Bool" description="orders are collected during a halt"/>
    <field name="refusesGTC" id="178" type="Bool"/>
    <field name="refusesGTD" id="179" type="Bool"/>
    <field name="endsWithSession" id="180" type="Bool" description="a disconnect cancels its orders even for a user who keeps them"/>
    <field name="upi" id="255" type="Name" description="its unique product identifier"/>
    <field name="underlier" id="256" type="Name"/>
    <field name="assetClass" id="257" type="AssetClass"/>
    <field name="bustBasis" id="258" type="BustBasis"/>
    <field name="coreLegs" id="259" type="uint8" description="the most in a core or firm request; 0 is 3"/>
    <group name="halts" id="171" blockLength="24">
      <field name="move" id="172" type="Decimal" description="as a fraction of the price; the last step repeats"/>
      <field name="pause" id="173" type="Duration"/>
    </group>
  </sbe:message>
  <sbe:message name="SetHours" id="117" blockLength="360" semanticType="Command" description="gives a product's hours in local time; the venue only records them, and acts on the SetSchedule that is worked out from them">
    <field name="product" id="77" type="ProductID"/>
    <field name="preOpen" id="182" type="DayTime" description="when orders begin to be collected; equal to opens if they are not"/>
    <field name="opens" id="183" type="DayTime" description="on the day before if it is not before closes"/>
    <field name="closes" id="184" type="DayTime"/>
    <field name="windowStart" id="185" type="DayTime" description="of the settlement window; equal to windowEnd if there is none"/>
    <field name="windowEnd" id="186" type="DayTime"/>
    <field name="timeZone" id="187" type="Name"/>
    <field name="calendar" id="188" type="Name" description="of holidays; may be empty"/>
    <field name="why" id="189" type="Text" description="required of an operator, and published in the notice"/>
    <field name="weekdays" id="190" type="Weekdays" description="on which a trading day closes"/>
    <field name="alwaysOpen" id="191" type="Bool" description="only the settlement window applies"/>
    <group name="holidays" id="181" blockLength="4">
      <field name="date" id="18" type="Date"/>
    </group>
  </sbe:message>
  <sbe:message name="SetSchedule" id="118" blockLength="8" semanticType="Command" description="gives a product's coming trading days, in order, in place of those that it had; a product that never had one is always open">
    <field name="product" id="77" type="ProductID"/>
    <field name="alwaysOpen" id="191" type="Bool" description="only the settlement windows apply"/>
    <group name="days" id="192" blockLength="40">
      <field name="preOpenAt" id="193" type="Time" description="equal to opensAt if orders are not collected"/>
      <field name="opensAt" id="194" type="Time"/>
      <field name="closesAt" id="195" type="Time"/>
      <field name="windowStartsAt" id="196" type="Time" description="0 if there is no settlement window"/>
      <field name="windowEndsAt" id="197" type="Time"/>
    </group>
  </sbe:message>
  <sbe:message name="SetPriceLimits" id="119" blockLength="240" semanticType="Command" description="sets a product's price band and daily limit, and cancels orders that they do not allow">
    <field name="band" id="198" type="Decimal" description="either side of the reference price; 0 sets none"/>
    <field name="dailyLimit" id="199" type="Decimal" description="either side of the last settlement price; 0 sets none"/>
    <field name="product" id="77" type="ProductID"/>
    <field name="bandRelative" id="200" type="Bool" description="band is a fraction of the price, not a distance"/>
    <field name="dailyLimitRelative" id="201" type="Bool"/>
    <field name="why" id="189" type="Text" description="required of an operator, and published in the notice"/>
  </sbe:message>
  <sbe:message name="SetPositionLimits" id="120" blockLength="240" semanticType="Command" description="sets a product's position limits and levels, each for all accounts of one controller; 0 sets none">
    <field name="netLimit" id="202" type="Lots" description="over all maturities"/>
    <field name="primaryLimit" id="203" type="Lots" description="in the contract that expires first"/>
    <field name="reportable" id="204" type="Lots" description="in any one contract"/>
    <field name="accountable" id="205" type="Lots" description="over all maturities"/>
    <field name="product" id="77" type="ProductID"/>
    <field name="why" id="189" type="Text" description="required of an operator, and published in the notice"/>
  </sbe:message>
  <sbe:message name="SetHalt" id="121" blockLength="216" semanticType="Command" description="halts a product and cancels its orders, or resumes it">
    <field name="pause" id="173" type="Duration" description="0 halts until it is resumed"/>
    <field name="product" id="77" type="ProductID"/>
    <field name="resume" id="206" type="Bool"/>
    <field name="why" id="189" type="Text" description="required of an operator, and published in the notice"/>
  </sbe:message>
  <sbe:message name="SetPrice" id="122" blockLength="224" semanticType="Command" description="fixes a contract's opening or settlement price for the day">
    <field name="value" id="207" type="Decimal"/>
    <field name="contract" id="7" type="ContractID"/>
    <field name="priceKind" id="208" type="PriceKind"/>
    <field name="why" id="189" type="Text" description="required of an operator, and published in the notice"/>
  </sbe:message>
  <sbe:message name="SetReferenceRate" id="123" blockLength="24" semanticType="Command" description="gives the latest rate of a product's underlying">
    <field name="value" id="207" type="Decimal"/>
    <field name="product" id="77" type="ProductID"/>
  </sbe:message>
  <sbe:message name="SetExchangeRate" id="124" blockLength="32" semanticType="Command" description="gives what one unit of a currency is worth in the base currency">
    <field name="value" id="207" type="Decimal"/>
    <field name="expires" id="150" type="Time" description="when it becomes too old to use"/>
    <field name="currency" id="175" type="Currency"/>
  </sbe:message>
  <sbe:message name="Restrict" id="125" blockLength="208" semanticType="Command" description="restricts an account to closing trades, or lifts that">
    <field name="account" id="6" type="AccountID"/>
    <field name="closingOnly" id="209" type="Bool"/>
    <field name="why" id="189" type="Text" description="required of an operator, and published in the notice"/>
  </sbe:message>
  <sbe:message name="SetGuarantee" id="126" blockLength="8" semanticType="Command" description="revokes or restores the guarantee of an account's clearing firm">
    <field name="account" id="6" type="AccountID"/>
    <field name="revoked" id="210" type="Bool"/>
  </sbe:message>
  <sbe:message name="SetAllowances" id="127" blockLength="8" semanticType="Command" description="sets the products and amounts that an account's prime broker allows">
    <field name="account" id="6" type="AccountID"/>
    <field name="narrowed" id="51" type="Bool" description="it may trade only the products listed"/>
    <group name="allowances" id="211" blockLength="16">
      <field name="maxQty" id="80" type="Lots" description="the net position, with open orders as if filled; 0 sets no limit"/>
      <field name="product" id="77" type="ProductID"/>
    </group>
  </sbe:message>
  <sbe:message name="Announce" id="128" blockLength="208" semanticType="Command" description="publishes a notice">
    <field name="product" id="77" type="ProductID" description="0 is the whole venue"/>
    <field name="why" id="189" type="Text" description="required of an operator, and published in the notice"/>
  </sbe:message>
  <sbe:message name="DefineVenue" id="129" blockLength="360" semanticType="Command" description="gives the venue's own names and time limits; a limit of 0 takes its default">
    <field name="requestLife" id="283" type="Duration" description="of a core request; 30 minutes"/>
    <field name="coreAffirm" id="284" type="Duration" description="30 seconds"/>
    <field name="portfolioAffirm" id="285" type="Duration" description="60 seconds"/>
    <field name="blockWindow" id="286" type="Duration" description="10 minutes"/>
    <field name="arrangedWindow" id="287" type="Duration" description="15 minutes"/>
    <field name="reviewWindow" id="288" type="Duration" description="10 minutes"/>
    <field name="errorReviewWindow" id="289" type="Duration" description="30 minutes"/>
    <field name="brokerWindow" id="290" type="Duration" description="6 hours"/>
    <field name="resubmitWindow" id="291" type="Duration" description="60 minutes"/>
    <field name="correctionWindow" id="292" type="Duration" description="3 days"/>
    <field name="name" id="39" type="Name"/>
    <field name="repository" id="293" type="Name" description="the swap data repository's"/>
    <field name="prefix" id="294" type="Name" description="of swap identifiers"/>
    <field name="platform" id="295" type="Name" description="the venue's market identifier code"/>
    <field name="lei" id="244" type="LEI"/>
    <field name="currency" id="175" type="Currency" description="the base currency"/>
  </sbe:message>
  <sbe:message name="SetAgreements" id="132" blockLength="8" semanticType="Command" description="lists the firms with which a firm has a master agreement; either firm's list will do">
    <field name="firm" id="38" type="FirmID"/>
    <group name="firms" id="272" blockLength="4">
      <field name="firm" id="38" type="FirmID"/>
    </group>
  </sbe:message>
  <sbe:message name="Revise" id="133" blockLength="272" semanticType="Command" description="revises a trade, or all of a package, as the register had it; clients cannot send it">
    <field name="readAt" id="309" type="Time" description="the register's clock when it was read"/>
    <field name="foundAt" id="310" type="Time" description="of a system error, for a review"/>
    <field name="price" id="2" type="Price" description="to adjust or correct to"/>
    <field name="qty" id="3" type="Lots" description="to correct to"/>
    <field name="deal" id="242" type="DealID" description="that made the trades, or 0"/>
    <field name="packagePrice" id="311" type="Decimal"/>
    <field name="buyAccount" id="301" type="AccountID" description="to correct to"/>
    <field name="sellAccount" id="302" type="AccountID"/>
    <field name="why" id="189" type="Text"/>
    <field name="revision" id="312" type="Revision"/>
    <field name="ground" id="313" type="Ground"/>
    <field name="side" id="9" type="Side" description="of the bunched account, to allocate"/>
    <field name="anonymous" id="279" type="Bool" description="the trades' sides do not know each other"/>
    <group name="trades" id="308" blockLength="128">
      <field name="trade" id="65" type="TradeID"/>
      <field name="executedAt" id="296" type="Time"/>
      <field name="price" id="2" type="Price"/>
      <field name="qty" id="3" type="Lots"/>
      <field name="buyCharged" id="297" type="Amount"/>
      <field name="sellCharged" id="298" type="Amount"/>
      <field name="midpoint" id="299" type="Decimal" description="if hasMidpoint"/>
      <field name="previous" id="300" type="Decimal" description="the trade before, or else the last settlement, if hasPrevious"/>
      <field name="contract" id="7" type="ContractID"/>
      <field name="buyAccount" id="301" type="AccountID"/>
      <field name="sellAccount" id="302" type="AccountID"/>
      <field name="date" id="18" type="Date" description="of the NewDay before it"/>
      <field name="revisions" id="303" type="uint32" description="so far; reviews and consents do not count"/>
      <field name="tradeKind" id="165" type="TradeKind"/>
      <field name="reporter" id="304" type="Side"/>
      <field name="priced" id="270" type="Bool"/>
      <field name="hasMidpoint" id="305" type="Bool"/>
      <field name="hasPrevious" id="306" type="Bool"/>
      <field name="undone" id="307" type="Bool" description="it has been undone, offset or allocated"/>
      <field name="public" id="328" type="Bool" description="the feed has shown it or is due to, or it is a part of a trade that was"/>
    </group>
    <group name="parts" id="282" blockLength="16">
      <field name="qty" id="3" type="Lots"/>
      <field name="account" id="6" type="AccountID"/>
    </group>
  </sbe:message>
  <sbe:message name="Delivered" id="134" blockLength="24" semanticType="Command" description="records that the swap data repository has a run of reports, so that a later leader goes on from there">
    <field name="through" id="314" type="ReportID"/>
    <field name="sentAt" id="315" type="Time"/>
    <field name="receivedAt" id="316" type="Time"/>
  </sbe:message>
  <sbe:message name="Call" id="109" blockLength="0" semanticType="Command" description="runs a command between two events, the note and CallEnded, so that a gateway can tie the results to a request, on replay too">
    <data name="note" id="53" type="varDataEncoding"/>
    <data name="command" id="54" type="varDataEncoding"/>
  </sbe:message>
  <sbe:message name="HTTPNote" id="110" blockLength="40" semanticType="Command" description="is the note of an HTTP write">
    <field name="key" id="55" type="Digest" description="of the user and the Idempotency-Key, or random"/>
    <field name="content" id="56" type="Digest" description="of the request"/>
    <field name="remember" id="57" type="Bool" description="the request had an Idempotency-Key"/>
  </sbe:message>
  <sbe:message name="OpenSession" id="111" blockLength="0" semanticType="Command" description="records a log-in, and is answered by the contracts, the user's accounts and SessionOpened"/>
  <sbe:message name="CloseSession" id="112" blockLength="0" semanticType="Command" description="records the end of a session, and cancels the orders entered through it unless its user keeps them"/>
  <sbe:message name="Checkpoint" id="130" blockLength="8" semanticType="Command" description="has every node take a snapshot at the end of this journal entry">
    <field name="after" id="140" type="uint64" description="the number of a command shortly before, which names the checkpoint"/>
  </sbe:message>
  <sbe:message name="HandOver" id="131" blockLength="8" semanticType="Command" description="ends a leader's commands when it gives up the lead on purpose">
    <field name="time" id="60" type="Time"/>
  </sbe:message>
  <sbe:message name="FIXSessionNote" id="113" blockLength="24" semanticType="Command" description="is the note that moves a FIX session's sequence numbers">
    <field name="time" id="60" type="Time"/>
    <field name="nextIn" id="120" type="FIXSeq" description="the number now expected of the client"/>
    <field name="unkept" id="121" type="uint32" description="messages to be sent that a resend will skip"/>
    <field name="step" id="122" type="FIXStep"/>
  </sbe:message>
  <sbe:message name="FIXRequestNote" id="114" blockLength="104" semanticType="Command" description="is the note of a FIX request: what its answer must repeat">
    <field name="time" id="60" type="Time"/>
    <field name="nextIn" id="120" type="FIXSeq"/>
    <field name="account" id="6" type="AccountID"/>
    <field name="contract" id="7" type="ContractID"/>
    <field name="clientID" id="8" type="ClientID" description="the message's own id, such as ClOrdID or QuoteID"/>
    <field name="otherID" id="123" type="ClientID" description="OrigClOrdID, OrdStatusReqID, the ClOrdID of a cross's hidden side, or the id given for a deal or a quote in one"/>
    <field name="kind" id="124" type="FIXRequest"/>
    <field name="side" id="9" type="Side"/>
    <field name="scope" id="125" type="uint8" description="MassCancelRequestType, QuoteCancelType or TradeReportType"/>
    <group name="remarks" id="126" blockLength="224">
      <field name="symbol" id="33" type="Name" description="as the client wrote it"/>
      <field name="text" id="127" type="FIXText" description="why the gateway refused, where the reason does not say"/>
    </group>
    <group name="sets" id="128" blockLength="40">
      <field name="quotes" id="129" type="uint32"/>
      <field name="clientID" id="8" type="ClientID" description="QuoteSetID"/>
    </group>
    <group name="quotes" id="130" blockLength="44">
      <field name="contract" id="7" type="ContractID"/>
      <field name="bidReason" id="131" type="Reason" description="why the gateway pulled the bid instead"/>
      <field name="askReason" id="132" type="Reason"/>
      <field name="clientID" id="8" type="ClientID" description="QuoteEntryID"/>
    </group>
    <group name="crossings" id="240" blockLength="40">
      <field name="otherAccount" id="170" type="AccountID" description="of the hidden side"/>
      <field name="clientID" id="8" type="ClientID" description="CrossID"/>
    </group>
  </sbe:message>
  <sbe:message name="FIXRejectNote" id="115" blockLength="192" semanticType="Command" description="is the note of a FIX message that is answered by Reject or BusinessMessageReject">
    <field name="time" id="60" type="Time"/>
    <field name="nextIn" id="120" type="FIXSeq" description="one above the rejected message's"/>
    <field name="tag" id="133" type="uint32" description="0 is none"/>
    <field name="msgType" id="134" type="FIXType"/>
    <field name="code" id="135" type="uint8" description="SessionRejectReason or BusinessRejectReason"/>
    <field name="business" id="136" type="Bool"/>
    <field name="text" id="127" type="FIXText"/>
  </sbe:message>

  <!-- Commands of the clearing house, which follows the journal. Each is repeated as an event once it takes effect. -->
  <sbe:message name="DefineHouse" id="140" blockLength="40" semanticType="Command" description="gives the clearing house its rules, and its coming business days in place of those that it had">
    <field name="assessmentCap" id="600" type="Decimal" description="for one default, as a multiple of a deposit requirement"/>
    <field name="coolingOffCap" id="601" type="Decimal"/>
    <field name="coolingOffDays" id="602" type="uint32"/>
    <field name="confirmations" id="603" type="uint32" description="of a transfer of coins, before an agent releases the cash"/>
    <group name="moments" id="604" blockLength="8">
      <field name="at" id="605" type="DayTime"/>
      <field name="moment" id="606" type="Moment"/>
    </group>
    <group name="fines" id="607" blockLength="16">
      <field name="value" id="207" type="Decimal"/>
    </group>
    <group name="days" id="192" blockLength="16">
      <field name="begins" id="608" type="Time" description="twelve hours before its noon"/>
      <field name="date" id="18" type="Date"/>
    </group>
  </sbe:message>
  <sbe:message name="DefineTerms" id="141" blockLength="168" semanticType="Command" description="says how a contract is margined and settled; a date that it does not have is 0">
    <field name="strike" id="609" type="Decimal"/>
    <field name="initialMargin" id="610" type="Decimal" description="as a fraction of a position's value"/>
    <field name="marginOffset" id="611" type="Decimal" description="the fraction forgiven between maturities"/>
    <field name="fee" id="612" type="Decimal" description="for each side and unit of size"/>
    <field name="contract" id="7" type="ContractID"/>
    <field name="underlying" id="613" type="ContractID" description="of an option"/>
    <field name="initialNotice" id="614" type="Date"/>
    <field name="fullMargin" id="615" type="Date"/>
    <field name="depositoryOpens" id="616" type="Date"/>
    <field name="lastTradingDay" id="617" type="Date"/>
    <field name="fixing" id="618" type="Date" description="of a forward traded from now on"/>
    <field name="settlementDay" id="619" type="Date"/>
    <field name="marginReleased" id="620" type="Date"/>
    <field name="tranche" id="621" type="Name"/>
    <field name="settles" id="622" type="Settles"/>
    <field name="put" id="623" type="Bool"/>
    <field name="inverse" id="624" type="Bool" description="a forward's price is of the base currency, in another"/>
    <field name="deliveryMonth" id="625" type="Bool" description="it has begun, so accounts that are not approved may only close"/>
  </sbe:message>
  <sbe:message name="ApproveDelivery" id="142" blockLength="8" semanticType="Command" description="says whether an account may hold a future in its delivery month">
    <field name="account" id="6" type="AccountID"/>
    <field name="approved" id="626" type="Bool"/>
  </sbe:message>
  <sbe:message name="Instruct" id="143" blockLength="24" semanticType="Command" description="carries an instruction to the clearing house; the venue checks only the sender's role">
    <field name="key" id="55" type="Digest" description="random; the house keeps its answer under it"/>
    <field name="bodyVersion" id="627" type="uint16"/>
    <data name="instruction" id="628" type="varTextEncoding"/>
  </sbe:message>
  <sbe:message name="DeclareDefault" id="144" blockLength="208" semanticType="Command" description="stops the trading of a firm and of the accounts that it clears, or lifts that">
    <field name="firm" id="38" type="FirmID"/>
    <field name="why" id="189" type="Text"/>
    <field name="lifted" id="629" type="Bool"/>
  </sbe:message>
  <sbe:message name="MovePositions" id="145" blockLength="8" semanticType="Command" description="changes the positions that limits count, after the clearing house has; it takes effect only in its turn">
    <field name="after" id="140" type="uint64" description="the number of moves made before these"/>
    <group name="moves" id="630" blockLength="16">
      <field name="qty" id="3" type="Lots" description="added to the position; it may be negative"/>
      <field name="account" id="6" type="AccountID"/>
      <field name="contract" id="7" type="ContractID"/>
    </group>
  </sbe:message>
  <sbe:message name="RecordCycle" id="146" blockLength="104" semanticType="Command" description="records what the leader made of a settlement cycle, for replays and standbys to compare">
    <field name="cycle" id="631" type="uint64" description="from 1"/>
    <field name="value" id="207" type="Decimal" description="the variation collected, which equals that paid"/>
    <field name="content" id="56" type="Digest" description="of every statement's figures"/>
    <field name="name" id="39" type="Name"/>
  </sbe:message>

  <!-- Events for the session that entered the order or sent the request. request is 0 unless the event is the answer. -->
  <sbe:message name="Accepted" id="200" blockLength="112" semanticType="Event" description="reports a new order, before any fill">
    <field name="time" id="60" type="Time"/>
    <field name="request" id="1" type="RequestID"/>
    <field name="order" id="61" type="OrderID"/>
    <field name="price" id="2" type="Price"/>
    <field name="qty" id="3" type="Lots"/>
    <field name="display" id="4" type="Lots"/>
    <field name="stopPrice" id="5" type="Price"/>
    <field name="expires" id="150" type="Time"/>
    <field name="account" id="6" type="AccountID"/>
    <field name="contract" id="7" type="ContractID"/>
    <field name="clientID" id="8" type="ClientID"/>
    <field name="side" id="9" type="Side"/>
    <field name="orderType" id="10" type="OrderType"/>
    <field name="tif" id="11" type="TIF"/>
    <field name="flags" id="12" type="Flag"/>
  </sbe:message>
  <sbe:message name="Changed" id="201" blockLength="96" semanticType="Event" description="reports a reduce, amend or replace, before any fill that it causes">
    <field name="time" id="60" type="Time"/>
    <field name="request" id="1" type="RequestID"/>
    <field name="order" id="61" type="OrderID"/>
    <field name="price" id="2" type="Price"/>
    <field name="open" id="62" type="Lots"/>
    <field name="filled" id="63" type="Lots"/>
    <field name="account" id="6" type="AccountID"/>
    <field name="contract" id="7" type="ContractID"/>
    <field name="clientID" id="8" type="ClientID"/>
    <field name="side" id="9" type="Side"/>
    <field name="keptPlace" id="64" type="Bool"/>
  </sbe:message>
  <sbe:message name="Filled" id="202" blockLength="128" semanticType="Event" description="reports one side of a trade; the order has ended if open is 0">
    <field name="time" id="60" type="Time"/>
    <field name="trade" id="65" type="TradeID"/>
    <field name="order" id="61" type="OrderID"/>
    <field name="price" id="2" type="Price"/>
    <field name="qty" id="3" type="Lots"/>
    <field name="open" id="62" type="Lots"/>
    <field name="filled" id="63" type="Lots"/>
    <field name="charged" id="260" type="Amount" description="the credit that it used"/>
    <field name="account" id="6" type="AccountID"/>
    <field name="contract" id="7" type="ContractID"/>
    <field name="principal" id="261" type="FirmID" description="the account's firm, or the prime broker that stands in for it"/>
    <field name="clientID" id="8" type="ClientID"/>
    <field name="side" id="9" type="Side"/>
    <field name="aggressed" id="66" type="Bool"/>
    <field name="cti" id="14" type="CTI"/>
    <field name="origin" id="15" type="Origin"/>
    <field name="reports" id="262" type="Bool" description="the principal reports the swap"/>
  </sbe:message>
  <sbe:message name="Cancelled" id="203" blockLength="96" semanticType="Event" description="reports the end of an order that still had size open">
    <field name="time" id="60" type="Time"/>
    <field name="request" id="1" type="RequestID"/>
    <field name="order" id="61" type="OrderID"/>
    <field name="price" id="2" type="Price"/>
    <field name="qty" id="3" type="Lots" description="the size cancelled"/>
    <field name="filled" id="63" type="Lots"/>
    <field name="account" id="6" type="AccountID"/>
    <field name="contract" id="7" type="ContractID"/>
    <field name="clientID" id="8" type="ClientID"/>
    <field name="side" id="9" type="Side"/>
    <field name="cause" id="67" type="Cause"/>
  </sbe:message>
  <sbe:message name="Triggered" id="204" blockLength="64" semanticType="Event" description="reports a stop entering the book">
    <field name="time" id="60" type="Time"/>
    <field name="order" id="61" type="OrderID"/>
    <field name="account" id="6" type="AccountID"/>
    <field name="contract" id="7" type="ContractID"/>
    <field name="clientID" id="8" type="ClientID"/>
    <field name="side" id="9" type="Side"/>
  </sbe:message>
  <sbe:message name="Refused" id="205" blockLength="112" semanticType="Event" description="reports a command that changed nothing">
    <field name="time" id="60" type="Time"/>
    <field name="request" id="1" type="RequestID"/>
    <field name="wanted" id="68" type="Amount" description="for CreditLimit and MaxOrderValue, the figure that passed the limit"/>
    <field name="limit" id="44" type="Amount"/>
    <field name="wantedFigure" id="151" type="Figure" description="for a limit on price, size, number or time, the figure that passed it"/>
    <field name="limitFigure" id="152" type="Figure"/>
    <field name="account" id="6" type="AccountID"/>
    <field name="contract" id="7" type="ContractID"/>
    <field name="clientID" id="8" type="ClientID"/>
    <field name="reason" id="58" type="Reason"/>
    <field name="refusedTemplate" id="59" type="Template"/>
  </sbe:message>
  <sbe:message name="CallEnded" id="206" blockLength="0" semanticType="Event" description="follows the events of a Call"/>
  <sbe:message name="Done" id="207" blockLength="40" semanticType="Event" description="follows the events of a request about many orders, or about another session's order">
    <field name="time" id="60" type="Time"/>
    <field name="request" id="1" type="RequestID"/>
    <field name="deal" id="242" type="DealID" description="that the request opened or concerned"/>
    <field name="quote" id="243" type="OfferID" description="that it made"/>
    <field name="cancelled" id="86" type="uint32" description="orders and quotes, of any account"/>
    <field name="refused" id="87" type="uint16" description="sides of a mass quote"/>
    <field name="doneTemplate" id="88" type="Template"/>
  </sbe:message>
  <sbe:message name="Repeated" id="208" blockLength="24" semanticType="Event" description="reports a request that was ignored because its number is not above the last">
    <field name="time" id="60" type="Time"/>
    <field name="ignored" id="89" type="RequestID"/>
    <field name="lastRequest" id="90" type="RequestID"/>
  </sbe:message>
  <sbe:message name="ProtectionTripped" id="209" blockLength="24" semanticType="Event" description="follows the fill that reached a limit; the quotes' cancellations come next">
    <field name="time" id="60" type="Time"/>
    <field name="account" id="6" type="AccountID"/>
    <field name="product" id="77" type="ProductID"/>
    <field name="breach" id="91" type="Breach"/>
  </sbe:message>
  <sbe:message name="AccountListed" id="210" blockLength="72" semanticType="Event" description="names an account that the user trades, clears or copies">
    <field name="account" id="6" type="AccountID"/>
    <field name="firm" id="38" type="FirmID"/>
    <field name="name" id="39" type="Name"/>
  </sbe:message>
  <sbe:message name="SessionOpened" id="211" blockLength="16" semanticType="Event" description="ends the answer to a log-in">
    <field name="time" id="60" type="Time"/>
    <field name="lastRequest" id="90" type="RequestID" description="the highest number that the user has sent over the binary protocol"/>
  </sbe:message>
  <sbe:message name="LegFilled" id="212" blockLength="104" semanticType="Event" description="reports one side of one leg of a calendar spread's trade, after that trade's own events">
    <field name="time" id="60" type="Time"/>
    <field name="trade" id="65" type="TradeID" description="the leg's own"/>
    <field name="spreadTrade" id="212" type="TradeID"/>
    <field name="order" id="61" type="OrderID"/>
    <field name="price" id="2" type="Price"/>
    <field name="qty" id="3" type="Lots"/>
    <field name="account" id="6" type="AccountID"/>
    <field name="contract" id="7" type="ContractID" description="the leg"/>
    <field name="principal" id="261" type="FirmID" description="the account's firm, or the prime broker that stands in for it"/>
    <field name="clientID" id="8" type="ClientID"/>
    <field name="side" id="9" type="Side" description="in the leg"/>
    <field name="reports" id="262" type="Bool"/>
  </sbe:message>
  <sbe:message name="PositionAlert" id="213" blockLength="40" semanticType="Event" description="reports a fill that took a controller's position to a level">
    <field name="time" id="60" type="Time"/>
    <field name="net" id="213" type="Lots"/>
    <field name="threshold" id="214" type="Lots"/>
    <field name="account" id="6" type="AccountID" description="whose fill it was"/>
    <field name="product" id="77" type="ProductID"/>
    <field name="contract" id="7" type="ContractID" description="0 is all maturities"/>
    <field name="level" id="215" type="Level"/>
  </sbe:message>
  <sbe:message name="DealOpened" id="214" blockLength="120" semanticType="Event" description="tells a party of a new deal; its legs' sides are the opener's">
    <field name="time" id="60" type="Time"/>
    <field name="deal" id="242" type="DealID"/>
    <field name="value" id="207" type="Decimal" description="of a block or an arranged trade"/>
    <field name="agreedAt" id="273" type="Time"/>
    <field name="until" id="168" type="Time" description="0 is the close"/>
    <field name="indication" id="275" type="DealID"/>
    <field name="toFirm" id="317" type="FirmID" description="whose traders it is for"/>
    <field name="toAccount" id="318" type="AccountID" description="if not 0, only those who see this account"/>
    <field name="toUser" id="340" type="UserID" description="who last acted for that party, or 0; the desk or a broker hears too"/>
    <field name="firm" id="38" type="FirmID" description="the opener's; 0 if it is anonymous"/>
    <field name="asked" id="319" type="uint32" description="firms"/>
    <field name="clientID" id="8" type="ClientID" description="only to the opener"/>
    <field name="form" id="276" type="Form"/>
    <field name="exemption" id="277" type="Exemption"/>
    <field name="twoWay" id="278" type="Bool"/>
    <field name="block" id="280" type="Bool"/>
    <field name="required" id="36" type="Bool"/>
    <field name="own" id="320" type="Bool" description="this is the opener's copy"/>
    <group name="legs" id="271" blockLength="96">
      <field name="qty" id="3" type="Lots"/>
      <field name="price" id="2" type="Price" description="if priced"/>
      <field name="contract" id="7" type="ContractID"/>
      <field name="startDate" id="267" type="Date" description="0 is the contract's own"/>
      <field name="endDate" id="268" type="Date"/>
      <field name="terms" id="269" type="Name" description="any other custom terms"/>
      <field name="side" id="9" type="Side"/>
      <field name="priced" id="270" type="Bool"/>
    </group>
  </sbe:message>
  <sbe:message name="DealNews" id="215" blockLength="104" semanticType="Event" description="tells a party what has happened in a deal">
    <field name="time" id="60" type="Time"/>
    <field name="deal" id="242" type="DealID"/>
    <field name="quote" id="243" type="OfferID"/>
    <field name="value" id="207" type="Decimal" description="of a quote or a target"/>
    <field name="until" id="168" type="Time" description="of an affirmation"/>
    <field name="toFirm" id="317" type="FirmID" description="whose traders it is for"/>
    <field name="toAccount" id="318" type="AccountID" description="if not 0, only those who see this account"/>
    <field name="toUser" id="340" type="UserID" description="who last acted for that party, or 0; the desk or a broker hears too"/>
    <field name="firm" id="38" type="FirmID" description="the respondent concerned, if any"/>
    <field name="clientID" id="8" type="ClientID" description="the recipient's own for the deal or its quote"/>
    <field name="news" id="322" type="News"/>
    <field name="side" id="9" type="Side" description="the quoter's own in the first leg"/>
    <field name="own" id="320" type="Bool" description="this is the opener's copy"/>
    <group name="books" id="321" blockLength="40">
      <field name="bidPrice" id="73" type="Price"/>
      <field name="bidQty" id="74" type="Lots" description="0 if there is no bid"/>
      <field name="askPrice" id="75" type="Price"/>
      <field name="askQty" id="76" type="Lots"/>
      <field name="contract" id="7" type="ContractID"/>
    </group>
  </sbe:message>
  <sbe:message name="Booked" id="216" blockLength="256" semanticType="Event" description="confirms one side of a trade made away from the book; the buyer's comes just before the seller's">
    <field name="time" id="60" type="Time"/>
    <field name="trade" id="65" type="TradeID"/>
    <field name="deal" id="242" type="DealID" description="a resubmission or a correction keeps its original's; 0 for an offset, an allocation, or a correction of a trade on the book"/>
    <field name="original" id="323" type="TradeID" description="that it came of, or 0"/>
    <field name="price" id="2" type="Price" description="if priced"/>
    <field name="qty" id="3" type="Lots"/>
    <field name="packagePrice" id="311" type="Decimal" description="if legs is above 1"/>
    <field name="charged" id="260" type="Amount" description="the credit that it used"/>
    <field name="bid" id="263" type="Price" description="the book's best, if twoSided"/>
    <field name="ask" id="264" type="Price"/>
    <field name="agreedAt" id="273" type="Time" description="of a block or an arranged trade"/>
    <field name="publishAt" id="324" type="Time" description="when the feed will show it; 0 is never"/>
    <field name="account" id="6" type="AccountID"/>
    <field name="contract" id="7" type="ContractID"/>
    <field name="principal" id="261" type="FirmID" description="the account's firm, or the prime broker that stands in for it"/>
    <field name="counterparty" id="325" type="FirmID" description="the other principal; 0 if it is anonymous"/>
    <field name="user" id="46" type="UserID" description="who acted for this side"/>
    <field name="startDate" id="267" type="Date"/>
    <field name="endDate" id="268" type="Date"/>
    <field name="leg" id="326" type="uint16" description="from 0; a package's trades are numbered in a row"/>
    <field name="legs" id="271" type="uint16"/>
    <field name="clientID" id="8" type="ClientID"/>
    <field name="terms" id="269" type="Name"/>
    <field name="side" id="9" type="Side"/>
    <field name="tradeKind" id="165" type="TradeKind"/>
    <field name="exemption" id="277" type="Exemption"/>
    <field name="cti" id="14" type="CTI"/>
    <field name="origin" id="15" type="Origin"/>
    <field name="priced" id="270" type="Bool"/>
    <field name="twoSided" id="265" type="Bool"/>
    <field name="reports" id="262" type="Bool"/>
    <field name="provider" id="327" type="Bool" description="it quoted, or affirmed"/>
  </sbe:message>
  <sbe:message name="BrokenDown" id="217" blockLength="32" semanticType="Event" description="gives one side the parts of a package's price, leg by leg">
    <field name="time" id="60" type="Time"/>
    <field name="deal" id="242" type="DealID"/>
    <field name="trade" id="65" type="TradeID" description="of the first leg"/>
    <field name="account" id="6" type="AccountID"/>
    <field name="side" id="9" type="Side" description="in the first leg"/>
    <group name="parts" id="282" blockLength="16">
      <field name="value" id="207" type="Decimal"/>
    </group>
  </sbe:message>
  <sbe:message name="Revised" id="218" blockLength="280" semanticType="Event" description="tells one side of a revision of a trade; the buyer's comes just before the seller's, and any new trades after both. A review goes only to the side that asked, and a consent that is not the last gives none">
    <field name="time" id="60" type="Time"/>
    <field name="trade" id="65" type="TradeID"/>
    <field name="executedAt" id="296" type="Time"/>
    <field name="price" id="2" type="Price" description="as it now stands"/>
    <field name="qty" id="3" type="Lots"/>
    <field name="charged" id="260" type="Amount" description="the credit that it now uses"/>
    <field name="account" id="6" type="AccountID"/>
    <field name="contract" id="7" type="ContractID"/>
    <field name="revisions" id="303" type="uint32" description="with this one"/>
    <field name="why" id="189" type="Text" description="only to the side whose own user gave it, or to both from the operator"/>
    <field name="revision" id="312" type="Revision"/>
    <field name="ground" id="313" type="Ground"/>
    <field name="side" id="9" type="Side"/>
    <field name="tradeKind" id="165" type="TradeKind"/>
    <field name="priced" id="270" type="Bool"/>
    <field name="reports" id="262" type="Bool"/>
  </sbe:message>
  <sbe:message name="FirmListed" id="219" blockLength="72" semanticType="Event" description="names a firm, so that a session can ask it for quotes and know who asks">
    <field name="firm" id="38" type="FirmID"/>
    <field name="name" id="39" type="Name"/>
    <field name="askable" id="341" type="Bool" description="it is eligible, not suspended, and not a trader's own"/>
  </sbe:message>

  <!-- Events for the market. A ref names one stay of an order in the book; each slice of an iceberg has its own. -->
  <sbe:message name="OrderShown" id="300" blockLength="40" semanticType="Event" description="adds an order at the back of its price">
    <field name="time" id="60" type="Time"/>
    <field name="ref" id="69" type="OrderID"/>
    <field name="price" id="2" type="Price"/>
    <field name="qty" id="3" type="Lots"/>
    <field name="contract" id="7" type="ContractID"/>
    <field name="side" id="9" type="Side"/>
  </sbe:message>
  <sbe:message name="OrderResized" id="301" blockLength="48" semanticType="Event" description="changes an order's size in place; 0 removes it">
    <field name="time" id="60" type="Time"/>
    <field name="ref" id="69" type="OrderID"/>
    <field name="price" id="2" type="Price"/>
    <field name="qty" id="3" type="Lots"/>
    <field name="oldQty" id="70" type="Lots"/>
    <field name="contract" id="7" type="ContractID"/>
    <field name="side" id="9" type="Side"/>
  </sbe:message>
  <sbe:message name="Traded" id="302" blockLength="64" semanticType="Event" description="takes qty off the resting order, and removes it if none is left; with ref 0 it touches no shown order">
    <field name="time" id="60" type="Time"/>
    <field name="ref" id="69" type="OrderID"/>
    <field name="price" id="2" type="Price"/>
    <field name="qty" id="3" type="Lots"/>
    <field name="trade" id="65" type="TradeID"/>
    <field name="bid" id="263" type="Price" description="the book's best just before the incoming order traded, if twoSided"/>
    <field name="ask" id="264" type="Price"/>
    <field name="contract" id="7" type="ContractID"/>
    <field name="aggressor" id="71" type="Side"/>
    <field name="tradeKind" id="165" type="TradeKind"/>
    <field name="twoSided" id="265" type="Bool"/>
    <field name="unpriced" id="266" type="Bool" description="a leg of a package with no price of its own"/>
  </sbe:message>
  <sbe:message name="ContractListed" id="303" blockLength="208" semanticType="Event" description="gives a contract's numbers and steps">
    <field name="tick" id="25" type="Decimal"/>
    <field name="lot" id="26" type="Decimal"/>
    <field name="minQty" id="31" type="Lots"/>
    <field name="expires" id="150" type="Time" description="0 is never"/>
    <field name="workUp" id="166" type="Duration" description="of a session; 0 if there are none"/>
    <field name="crossExposure" id="167" type="Duration"/>
    <field name="near" id="154" type="ContractID" description="of a calendar spread; otherwise 0"/>
    <field name="far" id="155" type="ContractID"/>
    <field name="contract" id="7" type="ContractID"/>
    <field name="product" id="77" type="ProductID"/>
    <field name="symbol" id="33" type="Name"/>
    <field name="productName" id="84" type="Name"/>
  </sbe:message>
  <sbe:message name="TradingState" id="304" blockLength="32" semanticType="Event" description="says whether a contract trades from now on">
    <field name="time" id="60" type="Time"/>
    <field name="until" id="168" type="Time" description="when the state is due to end; 0 if that is not known"/>
    <field name="price" id="2" type="Price" description="of a work-up session"/>
    <field name="contract" id="7" type="ContractID"/>
    <field name="state" id="92" type="State"/>
    <field name="collecting" id="169" type="Bool" description="orders are being collected, unseen, for an auction"/>
  </sbe:message>
  <sbe:message name="SnapshotEnded" id="305" blockLength="24" semanticType="Event" description="ends a snapshot of the feed, and says where to join it">
    <field name="next" id="93" type="uint64" description="the number of the first message that the snapshot does not include"/>
    <field name="session" id="94" type="Session"/>
  </sbe:message>
  <sbe:message name="ContractPrices" id="306" blockLength="112" semanticType="Event" description="gives a contract's daily prices and its limits whenever one changes; a limit that is not set is the lowest or highest price">
    <field name="time" id="60" type="Time"/>
    <field name="opening" id="216" type="Decimal"/>
    <field name="settlement" id="217" type="Decimal" description="the latest"/>
    <field name="band" id="198" type="Decimal" description="either side of the reference price; 0 if there is none"/>
    <field name="reference" id="218" type="Price" description="until the next trade, whose price takes its place"/>
    <field name="lowLimit" id="219" type="Price" description="the lowest that the daily limit allows"/>
    <field name="highLimit" id="220" type="Price"/>
    <field name="lowCalm" id="221" type="Price" description="the lowest at which a trade sets off no halt"/>
    <field name="highCalm" id="222" type="Price"/>
    <field name="contract" id="7" type="ContractID"/>
    <field name="bandRelative" id="200" type="Bool"/>
    <field name="known" id="223" type="Known"/>
  </sbe:message>
  <sbe:message name="Notice" id="307" blockLength="224" semanticType="Event" description="publishes an operator's act">
    <field name="time" id="60" type="Time"/>
    <field name="product" id="77" type="ProductID" description="0 if it concerns none"/>
    <field name="contract" id="7" type="ContractID"/>
    <field name="why" id="189" type="Text"/>
    <field name="act" id="224" type="Act"/>
  </sbe:message>
  <sbe:message name="ReferenceRate" id="308" blockLength="32" semanticType="Event" description="gives the latest rate of a product's underlying">
    <field name="time" id="60" type="Time"/>
    <field name="value" id="207" type="Decimal"/>
    <field name="product" id="77" type="ProductID"/>
  </sbe:message>
  <sbe:message name="TradeRevised" id="309" blockLength="32" semanticType="Event" description="says that a published trade has been undone or given another price">
    <field name="time" id="60" type="Time"/>
    <field name="trade" id="65" type="TradeID"/>
    <field name="price" id="2" type="Price"/>
    <field name="contract" id="7" type="ContractID"/>
    <field name="undone" id="307" type="Bool"/>
  </sbe:message>
  <sbe:message name="Indicated" id="310" blockLength="40" semanticType="Event" description="shows an indication of interest, which cannot be traded">
    <field name="time" id="60" type="Time"/>
    <field name="deal" id="242" type="DealID"/>
    <field name="price" id="2" type="Price" description="if priced"/>
    <field name="qty" id="3" type="Lots" description="0 takes it away"/>
    <field name="contract" id="7" type="ContractID"/>
    <field name="side" id="9" type="Side"/>
    <field name="priced" id="270" type="Bool"/>
  </sbe:message>
</sbe:messageSchema>
