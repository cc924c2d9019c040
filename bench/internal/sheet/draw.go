package sheet

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// The frame of a plot, within the 560 by 320 view box of page.html.
const left, right, top, bottom = 62.0, 536.0, 10.0, 276.0

// A drawing is a Plot in the view box's units.
type drawing struct {
	Plot
	Left, Right, Top, Bottom float64
	XTicks, YTicks           []tick
	Traces                   []trace
}

type tick struct {
	At    float64
	Label string
}

type trace struct {
	Line
	Path string
	Dots []dot // none on a smooth curve
}

type dot struct {
	X, Y float64
	Hint string
}

// even maps a value to where equal steps are equal lengths.
func (s Scale) even(value float64) float64 {
	switch s {
	case Logarithmic:
		return math.Log10(max(value, 0.01))
	case Percentile:
		return -math.Log10(1 - value/100)
	default:
		return value
	}
}

// A ruler spreads some steps of a scale over a length.
type ruler struct {
	scale             Scale
	first, last, step float64 // as even gives them
	from, to          float64
}

func newRuler(scale Scale, values []float64, from, to float64) ruler {
	r, most := ruler{scale: scale, step: 1, from: from, to: to}, scale.even(slices.Max(values))
	if scale == Logarithmic {
		r.first = math.Floor(scale.even(slices.Min(values)))
	} else if scale == Linear && most > 0 {
		const mostSteps = 6
		decade := math.Pow(10, math.Floor(math.Log10(most/mostSteps)))
		for _, times := range []float64{10, 5, 2, 1} {
			if most <= mostSteps*times*decade {
				r.step = times * decade
			}
		}
	}
	r.last = max(r.first+r.step, math.Ceil(most/r.step-1e-6)*r.step)
	return r
}

func (r ruler) place(even float64) float64 {
	return math.Round(10*(r.from+(r.to-r.from)*(even-r.first)/(r.last-r.first))) / 10
}

func (r ruler) ticks() (ticks []tick) {
	for at := r.first; at < r.last+r.step/2; at += r.step {
		value := at
		switch r.scale {
		case Logarithmic:
			value = math.Pow(10, at)
		case Percentile:
			value = 100 - 100/math.Pow(10, at)
		}
		label := strconv.FormatFloat(value, 'g', 10, 64)
		if value >= 1000 {
			label = Number(value)
		}
		ticks = append(ticks, tick{r.place(at), label})
	}
	return ticks
}

// draw returns nil for a plot with no points.
func draw(p Plot) *drawing {
	var xs, ys []float64
	for _, line := range p.Lines {
		for _, point := range line.Points {
			xs, ys = append(xs, point.X), append(ys, point.Y)
		}
	}
	if xs == nil {
		return nil
	}
	x, y := newRuler(p.X.Scale, xs, left, right), newRuler(p.Y.Scale, ys, bottom, top)
	d := &drawing{p, left, right, top, bottom, x.ticks(), y.ticks(), nil}
	for _, line := range p.Lines {
		t := trace{Line: line}
		var path strings.Builder
		for _, point := range line.Points {
			at := dot{x.place(x.scale.even(point.X)), y.place(y.scale.even(point.Y)), fmt.Sprintf("%s: %s at %s", line.Name, Number(point.Y), Number(point.X))}
			if fmt.Fprintf(&path, "%g,%g ", at.X, at.Y); p.X.Scale != Percentile {
				t.Dots = append(t.Dots, at)
			}
		}
		t.Path = path.String()
		d.Traces = append(d.Traces, t)
	}
	return d
}
