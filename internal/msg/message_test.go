package msg

import (
	"bytes"
	"errors"
	"slices"
	"testing"
	"time"
	_ "time/tzdata"
)

func jsonOf(t *testing.T, m Message) string {
	text, err := m.MarshalJSON()
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestGroupsAndDataRoundTrip(t *testing.T) {
	for _, accounts := range [][]DefineUserAccount{nil, {{7}}, {{1}, {2}, {1 << 31}}} {
		var user, note, call Commands
		want := DefineUser{User: 3, Name: NameOf("ann"), Secret: Secret{1}, Role: RoleTrader}
		*user.DefineUser(Party{}, accounts, nil) = want
		note.HTTPNote(Party{}).Key = Digest{9}
		call.Call(Party{}, note.Run.First().Message(), user.Run.First().Message())
		if count, err := call.Run.Validate(); count != 1 || err != nil {
			t.Fatal(count, err)
		}
		m := call.Run.First().Message()
		inner := Message(m.CallCommand())
		if !bytes.Equal(m.CallNote(), note.Run.First().Message()) || inner.Validate() != nil ||
			*inner.DefineUser() != want || !slices.Equal(inner.DefineUserAccounts(), accounts) {
			t.Errorf("with accounts %v, read back %s", accounts, jsonOf(t, m))
		}
	}
}

func TestJSONNamesValuesAndNestsMessages(t *testing.T) {
	var user, tick, call Commands
	*user.DefineUser(Party{}, []DefineUserAccount{{7}}, nil) = DefineUser{User: 3, Name: NameOf(`a"b`), Secret: Secret{1}, Role: RoleTrader}
	tick.Tick(Party{})
	call.Call(Party{}, tick.Run.First().Message(), user.Run.First().Message())
	const want = `{"type":"Call","note":{"type":"Tick"},"command":{"type":"DefineUser","user":3,"firm":0,"message_rate":0,"name":"a\"b",` +
		`"binary_login":"","role":"trader","narrowed":false,"keeps_orders":false,"suspended":false,"day_orders_only":false,"accounts":[{"account":7}],"sources":[]}}`
	if got := jsonOf(t, call.Run.First().Message()); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestAnOlderShorterBlockReadsAsZeroExtended(t *testing.T) {
	// A block of only the user and firm, then two group entries of two bytes each.
	old := Message(appendWords(nil, 8, int(DefineUserID), SchemaID, Version-1, 3, 0, 4, 0, 2, 2, 5, 6, 17, 0))
	var current Commands
	*current.DefineUser(Party{}, []DefineUserAccount{{5}, {6}}, nil) = DefineUser{User: 3, Firm: 4}
	want := current.Run.First().Message()
	if got := jsonOf(t, old); got != jsonOf(t, want) || !old.Same(want) {
		t.Errorf("read as %s", got)
	}
	if want.DefineUser().Secret[31] = 1; old.Same(want) {
		t.Error("a different secret counts as the same")
	}
}

func TestValidateSaysWhatIsWrong(t *testing.T) {
	day, call := int(NewDayID), int(CallID)
	for want, words := range map[string][]int{
		"a message of 6 bytes is shorter than its header":             {8, day, SchemaID},
		"schema id 9 is not Outcry's, 1":                              {8, day, 9, Version, 0, 0, 0, 0},
		"template 999 is not in the schema":                           {0, 999, SchemaID, Version},
		"NewDay has a block of 4 bytes, not 8":                        {4, day, SchemaID, Version, 0, 0},
		"NewDay has a block of 10 bytes, not 8":                       {10, day, SchemaID, Version - 1, 0, 0, 0, 0, 0},
		"NewDay is 14 bytes long, which its lengths do not add up to": {8, day, SchemaID, Version, 0, 0, 0},
		"NewDay is 18 bytes long, which its lengths do not add up to": {8, day, SchemaID, Version, 0, 0, 0, 0, 0},
		"Call is 12 bytes long, which its lengths do not add up to":   {0, call, SchemaID, Version, 500, 0},
	} {
		if err := Message(appendWords(nil, words...)).Validate(); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestANewerVersionIsRefusedAsSuch(t *testing.T) {
	for _, template := range []int{int(TickID), 999} {
		if err := Message(appendWords(nil, 0, template, SchemaID, Version+1)).Validate(); !errors.Is(err, ErrNewer) {
			t.Errorf("template %d: %v", template, err)
		}
	}
}

func TestAReusedBufferKeepsNothingOfItsLastCommands(t *testing.T) {
	fresh, reused := Commands{Time: 5}, Commands{Time: 5, Run: bytes.Repeat([]byte{0xff}, 1024)}
	reused.Reset()
	from := Party{User: 1 << 31, Channel: ChannelFIX}
	for _, b := range []*Commands{&fresh, &reused} {
		b.DefineUser(from, nil, nil)
		b.NewOrder(from)
	}
	if c := reused.Run.First(); !bytes.Equal(fresh.Run, reused.Run) || c.From() != from || c.Time() != 5 || reused.Count != 2 {
		t.Errorf("got  %x\nwant %x", reused.Run, fresh.Run)
	}
}

func TestTheDateTurnsAtLocalMidnight(t *testing.T) {
	for _, name := range []string{"UTC", "America/New_York", "Pacific/Auckland"} {
		zone, err := time.LoadLocation(name)
		if err != nil {
			t.Fatal(err)
		}
		for day := range 366 {
			midnight := Time(time.Date(2026, 1, 1+day, 0, 0, 0, 0, zone).UnixNano())
			if want := Date(20454 + day); midnight.DateAt(zone) != want || (midnight-1).DateAt(zone) != want-1 {
				t.Fatalf("in %s, day %d does not start at midnight", name, want)
			}
		}
	}
}

// read uses every part of a valid message.
func read(t *testing.T, m Message) {
	_, _ = m.MarshalJSON() // it fails if a nested message is not valid
	if !m.Same(slices.Clone(m)) {
		t.Errorf("%x differs from its copy", []byte(m))
	}
}

func FuzzAValidMessageCanBeRead(f *testing.F) {
	for _, d := range declarations(f) {
		f.Add([]byte(d.sample()))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if m := Message(slices.Clip(data)); m.Validate() == nil {
			read(t, m)
		}
	})
}

func FuzzAValidRunCanBeRead(f *testing.F) {
	for _, d := range declarations(f) {
		var b Commands
		b.Append(Party{User: 1}, d.sample())
		b.Tick(Party{})
		f.Add([]byte(b.Run))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		run := CommandRun(slices.Clip(data))
		count, err := run.Validate()
		if err != nil {
			return
		}
		for c := range run.All() {
			read(t, c.Message())
			count--
		}
		if count != 0 {
			t.Errorf("Validate counted %d more commands than All yields", count)
		}
	})
}
