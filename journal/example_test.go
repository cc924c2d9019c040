package journal_test

import (
	"fmt"
	"log"
	"os"

	"github.com/outcry/outcry/journal"
)

func Example() {
	check := func(err error) {
		if err != nil {
			log.Panic(err)
		}
	}
	dir, err := os.MkdirTemp("", "venue")
	check(err)
	defer func() { check(os.RemoveAll(dir)) }()

	j, err := journal.Open(dir, journal.Options{}, nil)
	check(err)
	for _, order := range []string{"buy 5@100", "sell 2@100"} {
		_, err := j.Append(0, 1, []byte(order))
		check(err)
	}
	check(j.Commit()) // one sync for both; only now may they be acknowledged
	check(j.Close())

	j, err = journal.Open(dir, journal.Options{}, func(e journal.Entry) error {
		fmt.Printf("%d: %s\n", e.Index, e.Data)
		return nil
	})
	check(err)
	fmt.Println("next index:", j.Recovered().Last+1)
	check(j.Close())
	// Output:
	// 1: buy 5@100
	// 2: sell 2@100
	// next index: 3
}
