package bench

import (
	"time"

	"github.com/HdrHistogram/hdrhistogram-go"

	"github.com/outcry/outcry/internal/host"
	"github.com/outcry/outcry/internal/latency"
	"github.com/outcry/outcry/internal/version"
	"github.com/outcry/outcry/tuning"
)

// reportFormat is raised when a key of the JSON changes its meaning or goes.
const reportFormat = 1

// A Report is the result of Run, and marshals as the JSON that docs/benchmarking.md describes. A suite that was not run is nil.
type Report struct {
	Format   int            `json:"format"`
	Version  string         `json:"version"`
	Began    time.Time      `json:"began"`
	Seconds  float64        `json:"seconds"`
	Quick    bool           `json:"quick"`
	Seed     uint64         `json:"seed"`
	Commands int            `json:"commands"`
	CPUs     int            `json:"cpus"`
	Machine  host.Machine   `json:"machine"`
	Findings []host.Finding `json:"findings"`
	Tuning   string         `json:"tuning"`
	// Skipped are the suites for which a quick run had no time.
	Skipped []string `json:"skipped,omitempty"`
	// Refused are the settings that this host would not allow.
	Refused []string `json:"refused,omitempty"`

	Book     *rate            `json:"book,omitempty"`
	Pipeline *pipelineFigures `json:"pipeline,omitempty"`
	Replay   *rate            `json:"replay,omitempty"`
	Flow     *flowFigures     `json:"flow,omitempty"`
	Latency  *latencyFigures  `json:"latency,omitempty"`
	Rules    []cost           `json:"rules,omitempty"`
	Growth   *growthFigures   `json:"growth,omitempty"`
	Wire     *wireFigures     `json:"wire,omitempty"`
	Busy     *busyFigures     `json:"busy,omitempty"`
	Cluster  *clusterFigures  `json:"cluster,omitempty"`
	Soak     *soakFigures     `json:"soak,omitempty"`
}

func (r *runner) newReport(scratch string) (*Report, error) {
	survey, err := host.Read(host.Plan{Data: scratch, CPU: r.Tuning.CPU})
	if err != nil {
		return nil, err
	}
	return &Report{
		Format: reportFormat, Version: version.Line(), Began: r.began.UTC().Truncate(time.Second), Quick: r.Quick, Seed: r.Seed, Commands: r.length,
		CPUs: tuning.Usable(), Tuning: r.Tuning.TOML(), Machine: survey.Machine, Findings: survey.Findings,
	}, nil
}

// times is a distribution of latencies. Overflow counts those above 10 s.
type times struct {
	Samples  int64        `json:"samples"`
	P50      tuning.Nanos `json:"p50_ns"`
	P99      tuning.Nanos `json:"p99_ns"`
	P999     tuning.Nanos `json:"p999_ns"`
	P9999    tuning.Nanos `json:"p9999_ns"`
	Max      tuning.Nanos `json:"max_ns"`
	Overflow int64        `json:"overflow"`

	histogram *hdrhistogram.Histogram // nil in a saved run
}

func timesOf(r *latency.Recorder) times {
	s := r.Total()
	return times{s.Count, s.P50, s.P99, s.P999, s.P9999, s.Max, s.Overflow, r.Histogram()}
}

func micros(d tuning.Nanos) float64 { return float64(d) / 1e3 }
