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

// QuotedAs is what a product's price means.
type QuotedAs uint8

// The values of quoted_as.
const (
	QuotedAsPrice QuotedAs = iota
	QuotedAsRate
	QuotedAsSpread
)

// Clearing is what an account needs to trade a product. The zero value is nothing.
type Clearing uint8

// The values of clearing.
const (
	Cleared Clearing = iota + 1
	Uncleared
)

// Origin is whose money an account trades.
type Origin uint8

// The values of origin.
const (
	OriginCustomer Origin = iota
	OriginHouse
)

// Role is what a user may do. The zero value is no role.
type Role uint8

// The values of role.
const (
	RoleTrader      = Role(msg.RoleTrader)
	RoleOperator    = Role(msg.RoleOperator)
	RoleClearing    = Role(msg.RoleClearing)
	RoleViewer      = Role(msg.RoleViewer)
	RoleDropCopy    = Role(msg.RoleDropCopy)
	RoleAgent       = Role(msg.RoleAgent)
	RolePrimeBroker = Role(msg.RolePrimeBroker)
	RoleDesk        = Role(msg.RoleDesk)
	RoleBroker      = Role(msg.RoleBroker)
)

var (
	ackNames       = []string{AckDisk: "disk", AckMemory: "memory"}
	onRestartNames = []string{RestartCancel: "cancel", RestartKeep: "keep"}
	waitNames      = []string{WaitPark: "park", WaitYield: "yield", WaitSpin: "spin"}
	quotedAsNames  = []string{QuotedAsPrice: "price", QuotedAsRate: "rate", QuotedAsSpread: "spread"}
	clearingNames  = []string{Cleared: "cleared", Uncleared: "uncleared"}
	originNames    = []string{OriginCustomer: "customer", OriginHouse: "house"}
	roleNames      = []string{
		RoleTrader: "trader", RoleOperator: "operator", RoleClearing: "clearing", RoleViewer: "viewer", RoleDropCopy: "drop_copy",
		RoleAgent: "agent", RolePrimeBroker: "prime_broker", RoleDesk: "desk", RoleBroker: "broker",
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
func (q QuotedAs) String() string  { return quotedAsNames[q] }
func (o Origin) String() string    { return originNames[o] }
func (r Role) String() string      { return roleNames[r] }
