package fedbench

import (
	_ "embed"
	"math"
	"strconv"
	"strings"

	"github.com/lidaq/lidaq"
)

// publishedCSV has the figures of the paper's Tables 7 and 13 to 22. A cell is
// empty where the paper gives none.
//
//go:embed published.csv
var publishedCSV string

// A setup is a query in a profile.
type setup struct {
	query   string
	profile lidaq.Profile
}

// measures are those of the paper's tables, in their order: terms, results, time,
// first, lookups, data and inferred. One that was not taken is NaN.
type measures [7]float64

// published is what the paper says of a setup.
type published struct {
	table string
	best  measures
	// mean and deviation are of the results of four runs.
	mean, deviation float64
}

// readPublished has nothing for LD7, which the paper does not run.
func readPublished() map[setup]published {
	figures := map[setup]published{}
	_, rows, _ := strings.Cut(publishedCSV, "\n")
	for line := range strings.FieldsSeq(rows) {
		cells := strings.Split(line, ",")
		var numbers []float64
		for _, cell := range cells[3:] {
			n, err := strconv.ParseFloat(cell, 64)
			if err != nil {
				n = math.NaN()
			}
			numbers = append(numbers, n)
		}
		figures[setup{cells[0], lidaq.Profile(cells[2])}] = published{cells[1], measures(numbers), numbers[7], numbers[8]}
	}
	return figures
}
