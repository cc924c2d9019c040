package config

import "github.com/outcry/outcry/internal/msg"

// Ack is what a reply waits for.
type Ack uint8

// The values of ack.
const (
	AckDisk   Ack = iota // the sync
	AckMemory            // the mapped write
)

// OnRestart is what becomes of resting orders after a restart.
type OnRestart uint8

// The values of on_restart.
const (
	RestartCancel OnRestart = iota
	RestartKeep
)

// Wait is what the matcher does when it has no command.
type Wait uint8

// The values of wait.
const (
	WaitPark Wait = iota
	WaitYield
	WaitSpin
)

// Origin is whose money an account trades.
type Origin uint8

// The values of origin.
const (
	OriginCustomer Origin = iota
	OriginHouse
)

var (
	ackNames       = []string{AckDisk: "disk", AckMemory: "memory"}
	onRestartNames = []string{RestartCancel: "cancel", RestartKeep: "keep"}
	waitNames      = []string{WaitPark: "park", WaitYield: "yield", WaitSpin: "spin"}
	quotedAsNames  = []string{msg.QuotedAsPrice: "price", msg.QuotedAsRate: "rate", msg.QuotedAsSpread: "spread"}
	clearingNames  = []string{msg.ClearingCleared: "cleared", msg.ClearingUncleared: "uncleared"}
	originNames    = []string{OriginCustomer: "customer", OriginHouse: "house"}
	roleNames      = []string{
		msg.RoleTrader: "trader", msg.RoleOperator: "operator", msg.RoleClearing: "clearing", msg.RoleViewer: "viewer", msg.RoleDropCopy: "drop_copy",
		msg.RoleAgent: "agent", msg.RolePrimeBroker: "prime_broker", msg.RoleDesk: "desk", msg.RoleBroker: "broker",
	}
	entityNames = []string{
		msg.EntityOther: "other", msg.EntityFinancial: "financial", msg.EntityMajorParticipant: "major_participant", msg.EntityDealer: "dealer",
	}
	assetClassNames = []string{
		msg.AssetClassOther: "other", msg.AssetClassRates: "rates", msg.AssetClassCredit: "credit",
		msg.AssetClassCurrency: "currency", msg.AssetClassCommodity: "commodity", msg.AssetClassOption: "option",
	}
	bustBasisNames = []string{msg.BustBasisMidpoint: "midpoint", msg.BustBasisPrevious: "previous"}
)

func (a Ack) String() string       { return ackNames[a] }
func (o OnRestart) String() string { return onRestartNames[o] }
func (w Wait) String() string      { return waitNames[w] }
func (o Origin) String() string    { return originNames[o] }
