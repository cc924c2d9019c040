package main

// The arguments and flags that several instructions share.
type (
	ofMember struct {
		Member string `placeholder:"FIRM" help:"The member, if the operator acts for one."`
	}
	withReason struct {
		Why string `required:"" placeholder:"TEXT" help:"The reason, for the record."`
	}
	withReference struct {
		Reference string `placeholder:"TEXT" help:"A payment's, a transfer's or a file's own, for the record."`
	}
	collateralArgs struct {
		Amount string `arg:"" help:"In the venue's currency."`
		Member string `placeholder:"FIRM" help:"An agent may leave this and --origin out."`
		Origin string `placeholder:"house|customer|uncleared" help:"Whose money it is."`
		withReference
	}
	positionArgs struct {
		Account string `arg:"" help:"The account."`
		Symbol  string `arg:"" help:"The contract."`
		Member  string `placeholder:"FIRM" help:"Who carries the position, if not the account's clearing firm."`
		Origin  string `placeholder:"house|customer" help:"The position's, if not the account's."`
	}
	sizedPosition struct {
		positionArgs
		Qty string `arg:"" help:"The size."`
	}
	offerArg struct {
		Offer string `arg:"" help:"As outcry ctl clearing offers numbers it."`
	}
	deliveryArg struct {
		Delivery string `arg:"" help:"As outcry ctl clearing deliveries numbers it."`
	}
	deliveryStep struct {
		deliveryArg
		withReference
	}
	deliveryReason struct {
		deliveryArg
		withReason
	}
	accountArg struct {
		Account string `arg:"" help:"The account."`
	}
	memberReason struct {
		Member string `arg:"" help:"The member."`
		withReason
	}
	defaulterArg struct {
		Defaulter string `arg:"" help:"The member in default."`
	}
	defaulterAmount struct {
		defaulterArg
		Amount string `arg:"" help:"In the venue's currency."`
	}
)

type cycleCmds struct {
	Cycle struct {
		Name string `arg:"" help:"A name for it. The same name never runs twice."`
	} `cmd:"" group:"Cycles" example:"noon" help:"Run an intraday cycle now."`
	Price struct {
		Symbol string `arg:"" help:"The contract."`
		Price  string `arg:"" help:"Put -- before a negative one."`
	} `cmd:"" group:"Cycles" example:"XBT-F27 61250" help:"Give the house a price, until the venue publishes another settlement."`
	Deposit     collateralArgs `cmd:"" group:"Cycles" example:"250000 --member ALPHA --origin house" help:"Record collateral that has come in."`
	Withdraw    collateralArgs `cmd:"" group:"Cycles" example:"50000 --member ALPHA --origin house" help:"Record excess collateral that goes out."`
	AgentMargin struct {
		accountArg
		Rate string `arg:"" help:"Such as 40%."`
	} `cmd:"" group:"Cycles" example:"A1 40%" help:"Ask a client for more than the venue's margin."`
	File struct {
		Report string `arg:"" help:"positions or customer_margin."`
		ofMember
		withReference
	} `cmd:"" group:"Cycles" example:"positions" help:"Record that a report is filed for its next deadline."`
	Waive struct {
		Member string `arg:"" help:"The member."`
		Miss   string `arg:"" help:"As outcry ctl clearing misses numbers it."`
		withReason
	} `cmd:"" group:"Cycles" example:"ALPHA 3 --why 'bank outage'" help:"Take a missed deadline off the ladder, and give its fine back."`
}

type positionCmds struct {
	Send    sendCmd `cmd:"" group:"Positions" example:"trades.csv" help:"Send in your sides of trades made on another venue."`
	Retract struct {
		ID string `arg:"" help:"The trade's id in your file."`
		ofMember
	} `cmd:"" group:"Positions" example:"t17" help:"Take back a side that has not matched."`
	Accept struct {
		Trade string `arg:"" help:"The trade's number."`
	} `cmd:"" group:"Positions" example:"17" help:"Accept a trade that is cleared elsewhere."`
	GiveUp struct {
		Trade string `arg:"" help:"The trade's number."`
		To    string `required:"" placeholder:"ACCOUNT" help:"Its clearing firm must take it."`
		Side  string `placeholder:"buy|sell" help:"Needed if you clear both."`
	} `cmd:"" group:"Positions" example:"17 --to B1" help:"Offer your side of a trade to another account."`
	Transfer struct {
		sizedPosition
		To          string `required:"" placeholder:"ACCOUNT" help:"Its clearing firm must take it."`
		Instruction string `required:"" placeholder:"TEXT" help:"The customer's instruction, or its reference."`
		Price       price  `placeholder:"PRICE" help:"Only for a defaulter's position."`
	} `cmd:"" group:"Positions" example:"A1 XBT-F27 5 --to B1 --instruction letter-42" help:"Offer a position to another account."`
	Take     offerArg      `cmd:"" group:"Positions" example:"4" help:"Take a give-up or a transfer."`
	Decline  offerArg      `cmd:"" group:"Positions" example:"4" help:"Decline an offer, or take your own back."`
	Exercise sizedPosition `cmd:"" group:"Positions" example:"A1 XBT-F27-C60000 5" help:"Exercise so many options at expiry, even out of the money."`
	Abandon  sizedPosition `cmd:"" group:"Positions" example:"A1 XBT-F27-C60000 5" help:"Let so many options lapse, even in the money."`
}

type deliveryCmds struct {
	Approve    accountArg `cmd:"" group:"Delivery" example:"A1" help:"Let an account hold futures in their delivery month."`
	Disapprove accountArg `cmd:"" group:"Delivery" example:"A1" help:"Take that approval away."`
	Coins      struct {
		sizedPosition
		withReference
	} `cmd:"" group:"Delivery" example:"A1 XBT-F27 5" help:"Say for how many contracts a seller has coins in the depository."`
	Notice        positionArgs `cmd:"" group:"Delivery" example:"A1 XBT-F27" help:"Give a seller's delivery notice."`
	Paid          deliveryStep `cmd:"" group:"Delivery" example:"2 --reference wire-881" help:"Confirm the buyer's payment."`
	Delivered     deliveryStep `cmd:"" group:"Delivery" example:"2" help:"Confirm that a future's coins are delivered."`
	Confirmations struct {
		deliveryStep
		Count string `arg:"" help:"How many the transfer has."`
	} `cmd:"" group:"Delivery" example:"2 6" help:"Report the confirmations of a swap's transfer."`
	Dispute deliveryReason `cmd:"" group:"Delivery" example:"2 --why 'wrong size'" help:"Dispute a notice."`
	Resolve deliveryReason `cmd:"" group:"Delivery" example:"2 --why 'size agreed'" help:"End a dispute."`
	Fail    struct {
		deliveryReason
		Side string `required:"" placeholder:"buy|sell" help:"Who failed."`
		Cost string `required:"" placeholder:"AMOUNT" help:"What it pays the other side."`
	} `cmd:"" group:"Delivery" example:"2 --side sell --cost 1500 --why 'no coins'" help:"Record a failure to deliver or pay, with its cost."`
	Fixing struct {
		Product string `arg:"" help:"A product of forwards."`
		Date    string `arg:"" help:"As YYYY-MM-DD."`
		Price   string `arg:"" help:"The fixing."`
	} `cmd:"" group:"Delivery" example:"USD-BRL 2027-01-29 5.4321" help:"Give the rate at which forwards settle."`
	Fork struct {
		Symbol string `arg:"" help:"The contract whose coin has split."`
		Cash   price  `required:"" xor:"remedy" placeholder:"AMOUNT" help:"What shorts pay longs for each contract."`
		Into   string `required:"" xor:"remedy" placeholder:"SYMBOL" help:"The contract in which each gets the same position."`
		Price  price  `placeholder:"PRICE" help:"Of those positions; 0 if left out."`
		withReason
	} `cmd:"" group:"Delivery" example:"XBT-F27 --cash 120 --why 'chain split'" help:"Adjust a contract after a fork."`
}

type defaultCmds struct {
	Guaranty struct {
		Member      string `arg:"" help:"The member."`
		Tranche     string `arg:"" help:"Such as digital or home."`
		Deposit     string `placeholder:"AMOUNT" help:"What it has on deposit, in all."`
		Requirement string `placeholder:"AMOUNT" help:"What it must have."`
	} `cmd:"" group:"Defaults" example:"ALPHA digital --deposit 2000000" help:"Set a member's part of the guaranty fund."`
	Reserve struct {
		Amount string `arg:"" help:"What it holds, in all."`
	} `cmd:"" group:"Defaults" example:"5000000" help:"Set the reserve fund."`
	Default   memberReason `cmd:"" group:"Defaults" example:"ALPHA --why 'missed a call'" help:"Declare a default, which stops the member's trading at once."`
	Reinstate memberReason `cmd:"" group:"Defaults" example:"ALPHA --why 'call met'" help:"Let a member trade again."`
	Waterfall struct {
		defaulterArg
		Tranche     string `placeholder:"NAME" help:"Of the whole loss, if not where the positions lost it."`
		OtherAssets string `placeholder:"AMOUNT" help:"More of the defaulter's that the house holds."`
		Surplus     string `placeholder:"AMOUNT" help:"The exchange's surplus that is approved."`
		CreditLines string `placeholder:"AMOUNT" help:"Drawn for this default, to be repaid from recoveries."`
	} `cmd:"" group:"Defaults" example:"ALPHA" help:"Meet the defaulter's loss, now and after each later cycle."`
	Contribute struct {
		defaulterAmount
		ofMember
	} `cmd:"" group:"Defaults" example:"ALPHA 100000 --member BETA" help:"Contribute to an uncovered loss."`
	Haircut struct {
		defaulterArg
		Days string `placeholder:"3" help:"Business days in all, from 1 to 5."`
	} `cmd:"" group:"Defaults" example:"ALPHA --days 3" help:"Cut variation gains, from the next cycle."`
	Terminate struct {
		defaulterArg
		withReason
	} `cmd:"" group:"Defaults" example:"ALPHA --why 'loss not covered'" help:"Close every cleared position, with a final haircut."`
	Recover defaulterAmount `cmd:"" group:"Defaults" example:"ALPHA 75000" help:"Return money recovered from a defaulter."`
}
