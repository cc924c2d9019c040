package appliance

import (
	"cmp"
	"maps"
	"slices"
	"sync"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/snap"
)

var theFile = msg.Party{Channel: msg.ChannelFile}

// A definition is one thing that the venue file can set, or that is worked out from what it sets.
type definition struct {
	template msg.Template
	id       uint32
}

// definitionOf returns the zero definition for any other message.
func definitionOf(m msg.Message) definition {
	d := definition{template: m.Template()}
	switch d.template {
	case msg.SetLimitsID, msg.DefineVenueID, msg.DefineHouseID:
	case msg.DefineTermsID:
		d.id = uint32(m.DefineTerms().Contract)
	case msg.ApproveDeliveryID:
		d.id = uint32(m.ApproveDelivery().Account)
	case msg.SetAgreementsID:
		d.id = uint32(m.SetAgreements().Firm)
	case msg.DefineContractID:
		d.id = uint32(m.DefineContract().Contract)
	case msg.DefineFirmID:
		d.id = uint32(m.DefineFirm().Firm)
	case msg.DefineAccountID:
		d.id = uint32(m.DefineAccount().Account)
	case msg.SetCreditLimitID:
		d.id = uint32(m.SetCreditLimit().Account)
	case msg.DefineUserID:
		d.id = uint32(m.DefineUser().User)
	case msg.DefineProductID:
		d.id = uint32(m.DefineProduct().Product)
	case msg.SetHoursID:
		d.id = uint32(m.SetHours().Product)
	case msg.SetScheduleID:
		d.id = uint32(m.SetSchedule().Product)
	case msg.SetPriceLimitsID:
		d.id = uint32(m.SetPriceLimits().Product)
	case msg.SetPositionLimitsID:
		d.id = uint32(m.SetPositionLimits().Product)
	case msg.SetPriceID: // the file gives only opening prices
		d.id = uint32(m.SetPrice().Contract)
	case msg.SetAllowancesID:
		d.id = uint32(m.SetAllowances().Account)
	default:
		return definition{}
	}
	return d
}

type definitions map[definition]msg.Message

// inOrder lists the definitions so that each kind is numbered from 1 upwards.
func (d definitions) inOrder() (list []msg.Message) {
	for _, key := range slices.SortedFunc(maps.Keys(d), func(x, y definition) int {
		return cmp.Or(cmp.Compare(x.template, y.template), cmp.Compare(x.id, y.id))
	}) {
		list = append(list, d[key])
	}
	return list
}

func (d definitions) state(c *snap.Codec) {
	list := d.inOrder()
	snap.Slice(c, &list, func(m *msg.Message) {
		if m.State(c); c.Loading() && c.OK() {
			d[definitionOf(*m)] = *m
		}
	})
}

// memory is what the appliance itself learns from events.
type memory struct {
	mu         sync.Mutex
	latest     definitions
	fromFile   definitions  // the venue file's last word on each
	refusal    *msg.Refused // the latest refusal of one of those
	date       msg.Date
	checkpoint msg.Checkpoint
	handedOver msg.Time
	dayChanged bool
}

func (k *memory) learn(e msg.Event) {
	k.mu.Lock()
	defer k.mu.Unlock()
	switch m := e.Message(); m.Template() {
	case msg.NewDayID:
		k.date, k.dayChanged = m.NewDay().Date, k.date != 0
	case msg.CheckpointID:
		k.checkpoint, k.dayChanged = *m.Checkpoint(), false
	case msg.HandOverID:
		k.handedOver = m.HandOver().Time
	case msg.RestartID:
		k.handedOver = 0
	case msg.RefusedID:
		k.refusal = new(*m.Refused())
	default:
		if d := definitionOf(m); d != (definition{}) {
			if k.latest[d] = slices.Clone(m); e.To() == theFile {
				k.fromFile[d] = k.latest[d]
			}
		}
	}
}

// holds reports whether m is the latest word on its definition.
func (k *memory) holds(m msg.Message) bool {
	k.mu.Lock()
	defer k.mu.Unlock()
	latest, known := k.latest[definitionOf(m)]
	return known && latest.Same(m)
}

func (k *memory) today() msg.Date {
	k.mu.Lock()
	defer k.mu.Unlock()
	return k.date
}

// Checkpoint returns the latest checkpoint. Any goroutine may ask.
func (k *memory) Checkpoint() msg.Checkpoint {
	k.mu.Lock()
	defer k.mu.Unlock()
	return k.checkpoint
}

// DayChanged reports whether a day has ended since the latest checkpoint. Any goroutine may ask.
func (k *memory) DayChanged() bool {
	k.mu.Lock()
	defer k.mu.Unlock()
	return k.dayChanged
}

// HandedOver returns when the last leader gave up the lead on purpose, or 0 if it did not.
func (k *memory) HandedOver() msg.Time {
	k.mu.Lock()
	defer k.mu.Unlock()
	return k.handedOver
}

func (k *memory) state(c *snap.Codec) {
	c.Section("appliance", 1)
	snap.Int(c, &k.date)
	snap.Int(c, &k.checkpoint.After)
	snap.Int(c, &k.handedOver)
	c.Bool(&k.dayChanged)
	k.latest.state(c)
	k.fromFile.state(c)
}
