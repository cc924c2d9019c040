package fix_test

import "testing"

func TestSecurityList(t *testing.T) {
	c := start(t, setup{}).logOn("copy")
	c.ask("35=x|320=r|559=4", "35=y|320=r|560=0|393=3|893=Y|146=3|55=XBT|55=CLF|55=CLG")
	c.ask("35=x|320=r|559=0|55=CLF", "146=1|55=CLF|231=1|872=tick=0.25|311=CL|561=0.5|562=0.5")
	c.ask("35=x|320=r|559=0|55=NOPE", "560=2|146=")
	c.ask("35=x|320=r|559=3", "560=1")
}

func TestASubscriptionGivesASnapshotAndThenIncrements(t *testing.T) {
	v := start(t, setup{})
	alpha, watcher := v.logOn("alpha"), v.logOn("beta")
	const request = "35=V|262=m|263=1|264=2|265=1|267=3|269=0|269=1|269=2|146=1|55=XBT"
	alpha.ask(buy("a", "5", "10"), "150=0")
	watcher.entries(watcher.ask(request, "35=W|262=m|55=XBT"), "1|269=0|270=10|271=5")
	watcher.ask(request, "35=Y|281=1")

	alpha.ask(buy("b", "1", "9"), "150=0")
	watcher.entries(watcher.expect("35=X|262=m"), "1|279=0|269=0|55=XBT|270=9|271=1")
	alpha.ask(buy("c", "2", "11"), "150=0")
	watcher.entries(watcher.expect("35=X"), "2|279=2|269=0|55=XBT|270=9|279=0|269=0|55=XBT|270=11|271=2")
	v.post("beta", `{"account":"B1","symbol":"XBT","id":"s","side":"sell","price":"11","qty":"1"}`)
	watcher.entries(watcher.expect("35=X"), "1|279=0|269=2|278=1|55=XBT|270=11|271=1")
	watcher.entries(watcher.expect("35=X"), "1|279=1|269=0|55=XBT|270=11|271=1")

	watcher.send("35=V|262=m|263=2")
	watcher.ask("35=V|262=m|263=2", "35=Y|262=m")
	watcher.entries(watcher.ask("35=V|262=full|263=1|264=1|265=0|267=1|269=1|146=1|55=XBT", "35=W|262=full"), "0")
	alpha.ask(sell("d", "3", "12"), "150=F", "150=0")
	watcher.entries(watcher.expect("35=W|262=full"), "1|269=1|270=12|271=3")
	watcher.quiet()
}

func TestMarketDataRequestsAreRefusedWithACode(t *testing.T) {
	c := start(t, setup{}).logOn("alpha")
	c.ask("35=V|262=m|263=1|264=1|267=1|269=0|146=2|55=XBT|55=NOPE", "35=Y|262=m|281=0")
	c.ask("35=V|262=m|263=1|264=1001|267=1|269=0|146=1|55=XBT", "35=Y|281=5")
	c.ask("35=V|262=m|263=1|264=1|266=N|267=1|269=0|146=1|55=XBT", "35=Y|281=7")
	c.ask("35=V|262=m|263=1|264=1|267=1|269=7|146=1|55=XBT", "35=Y|281=8")
	many := "35=V|262=m|263=1|264=1|267=1|269=0|146=1025"
	for range 1025 {
		many += "|55=XBT"
	}
	c.ask(many, "35=Y|281=2")
}
