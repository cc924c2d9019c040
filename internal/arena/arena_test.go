package arena

import "testing"

func TestGrowingKeepsContentsAndShrinkingKeepsRoom(t *testing.T) {
	var p Pool
	var numbers []int64
	Fit(&p, &numbers, 10_000)
	numbers[0], numbers[9_999] = 1, 2
	Fit(&p, &numbers, 1_000_000)
	Fit(&p, &numbers, 5)
	if err := p.Err(); err != nil {
		t.Fatal(err)
	}
	if len(numbers) != 1_000_000 || numbers[0] != 1 || numbers[9_999] != 2 || numbers[10_000] != 0 {
		t.Errorf("%d elements; 0, 9999 and 10000 are %d, %d, %d", len(numbers), numbers[0], numbers[9_999], numbers[10_000])
	}
	if regions := p.Regions(); len(regions) != 1 || len(regions[0]) != 40 {
		t.Errorf("want one region of the 40 bytes last asked for, got %d regions", len(regions))
	}
	if err := p.Close(); err != nil {
		t.Fatal(err)
	}
}

func TestAnImpossibleSizeIsAnError(t *testing.T) {
	var p Pool
	var numbers []int64
	Fit(&p, &numbers, 1<<59)
	if p.Err() == nil || numbers != nil {
		t.Error("want an error and no array")
	}
}
