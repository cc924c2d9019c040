package bench

import (
	"math"

	"github.com/outcry/outcry/bench/internal/sheet"
	"github.com/outcry/outcry/tuning"
)

var (
	timeAxis    = sheet.Axis{Label: "µs", Scale: sheet.Logarithmic}
	offeredAxis = sheet.Axis{Label: "offered, million a second"}
)

// percentilePlot follows each histogram as far as its samples reach, and ends at its maximum.
func percentilePlot(all []series) sheet.Plot {
	const stepsPerNine = 12
	p := sheet.Plot{Title: "Latency by percentile", X: sheet.Axis{Label: "percentile", Scale: sheet.Percentile}, Y: timeAxis}
	for _, s := range all {
		line := sheet.Line{Name: s.name, Baseline: s.baseline}
		for step := 1.0; s.histogram != nil && step <= stepsPerNine*math.Log10(float64(s.Samples)); step++ {
			percentile := 100 - 100/math.Pow(10, step/stepsPerNine)
			line.Points = append(line.Points, sheet.Point{X: percentile, Y: micros(min(s.Max, tuning.Nanos(s.histogram.ValueAtPercentile(percentile))))})
		}
		if last := len(line.Points) - 1; last >= 0 {
			line.Points[last].Y = micros(s.Max)
		}
		p.Lines = append(p.Lines, line)
	}
	return p
}

func lineOf[T any](name string, items []T, point func(T) (x, y float64)) sheet.Line {
	line := sheet.Line{Name: name}
	for _, item := range items {
		x, y := point(item)
		line.Points = append(line.Points, sheet.Point{X: x, Y: y})
	}
	return line
}

// percentileLines gives a line for each of a few percentiles.
func percentileLines[T any](items []T, at func(T) (x float64, _ times)) (lines []sheet.Line) {
	for i, name := range timeColumns {
		if name != "p99.99" {
			lines = append(lines, lineOf(name, items, func(item T) (float64, float64) {
				x, t := at(item)
				return x, t.cells()[i]
			}))
		}
	}
	return lines
}

func loadPlot(loads []load) sheet.Plot {
	lines := percentileLines(loads, func(l load) (float64, times) { return l.OfferedPerSecond / 1e6, l.times })
	return sheet.Plot{Title: "Latency against offered load", X: offeredAxis, Y: timeAxis, Lines: lines}
}

func achievedPlot(loads []load) sheet.Plot {
	ideal := lineOf("offered", loads, func(l load) (x, y float64) { return l.OfferedPerSecond / 1e6, l.OfferedPerSecond / 1e6 })
	ideal.Baseline = true
	achieved := lineOf("achieved", loads, func(l load) (x, y float64) { return l.OfferedPerSecond / 1e6, l.AchievedPerSecond / 1e6 })
	return sheet.Plot{Title: "Saturation", X: offeredAxis, Y: sheet.Axis{Label: "million a second"}, Lines: []sheet.Line{achieved, ideal}}
}

func (w *wireFigures) loadPlots() (plots []sheet.Plot) {
	for i, name := range timeColumns[:2] {
		point := func(l load) (x, y float64) { return l.OfferedPerSecond / 1e6, l.cells()[i] }
		lines := []sheet.Line{lineOf("ack = memory", w.Memory.Loads, point), lineOf("ack = disk", w.Disk.Loads, point), lineOf("bare echo", w.Echo.Loads, point)}
		lines[2].Baseline = true
		plots = append(plots, sheet.Plot{Title: name + " against offered load", X: offeredAxis, Y: timeAxis, Lines: lines})
	}
	return plots
}

func (s *soakFigures) plots() []sheet.Plot {
	seconds := sheet.Axis{Label: "seconds"}
	return []sheet.Plot{
		{Title: "Latency", X: seconds, Y: timeAxis, Lines: percentileLines(s.Intervals, func(at interval) (float64, times) { return at.EndSeconds, at.times })},
		{Title: "Resident memory", X: seconds, Y: sheet.Axis{Label: "MiB"}, Lines: []sheet.Line{
			lineOf("own", s.Intervals, func(at interval) (x, y float64) { return at.EndSeconds, float64(at.AnonymousBytes >> 20) }),
			lineOf("with mapped files", s.Intervals, func(at interval) (x, y float64) { return at.EndSeconds, float64(at.ResidentBytes >> 20) }),
		}},
	}
}
