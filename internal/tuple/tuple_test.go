package tuple

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lidaq/lidaq/internal/memory"
)

func TestSetAndIndexAgreeWithMaps(t *testing.T) {
	var meter memory.Meter
	random := rand.New(rand.NewPCG(1, 1))
	set, index := NewSet(2, &meter), NewIndex(2, nil)
	numbers, items := map[[2]ID]int{}, map[[2]ID][]int{}
	for i := range 20_000 {
		row := [2]ID{ID(random.IntN(100)), ID(random.IntN(100))}
		want, known := numbers[row]
		if n, found := set.Find(row[:]); found != known || found && n != want {
			t.Fatalf("Find(%v) = %d, %v", row, n, found)
		}
		if !known {
			want = len(numbers)
		}
		if n, added := set.Add(row[:]); n != want || added == known || !slices.Equal(set.At(n), row[:]) {
			t.Fatalf("Add(%v) = %d, %v", row, n, added)
		}
		numbers[row], items[row] = want, append(items[row], i)
		if index.Add(row[:]); !slices.Equal(slices.Collect(index.Items(row[:])), items[row]) {
			t.Fatalf("the items of %v are not %v", row, items[row])
		}
	}
	held := meter.Footprint()
	if set.Release(); held < int64(8*len(numbers)) || meter.Footprint() != 0 {
		t.Errorf("the meter read %d, and %d after Release", held, meter.Footprint())
	}
}

func TestASpanIgnoresLaterChanges(t *testing.T) {
	chains := NewChains(nil)
	for _, list := range []int{0, 1, 0} {
		chains.Append(list)
	}
	before := chains.Span(0)
	chains.Move(1, 0)
	if old, now := slices.Collect(chains.Items(before)), slices.Collect(chains.Items(chains.Span(0))); !slices.Equal(old, []int{0, 2}) || !slices.Equal(now, []int{0, 2, 1}) || !chains.Span(1).Empty() {
		t.Errorf("the list was %v and is %v", old, now)
	}
}
