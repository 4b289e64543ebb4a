package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"

	"github.com/lidaq/lidaq/benchmarks/dbpsb"
	"github.com/lidaq/lidaq/benchmarks/dereferenceability"
	"github.com/lidaq/lidaq/benchmarks/duplicates"
	"github.com/lidaq/lidaq/benchmarks/fedbench"
	"github.com/lidaq/lidaq/benchmarks/qwalk"
	"github.com/lidaq/lidaq/benchmarks/summaries"
	"github.com/lidaq/lidaq/benchmarks/termindex"
	"github.com/lidaq/lidaq/internal/bench"
)

func experiments() []bench.Experiment {
	return []bench.Experiment{
		fedbench.Experiment(),
		qwalk.Experiment(),
		dbpsb.Experiment(),
		dereferenceability.Experiment(),
		termindex.Experiment(),
		summaries.Experiment(),
		duplicates.Experiment(),
	}
}

func benchCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "bench NAME --out DIR",
		Short: "Run an experiment, and report our figures beside the published ones",
		Long: `Run an experiment on a crawl, a recording, the live Web or, by default, a
generated Web. The folder gets results.csv, report.md and report.html. After an
interruption, the same command goes on where it stopped.`,
		Example: `  lidaq bench fedbench --out fedbench
  lidaq bench fedbench --corpus crawl.nq.gz --redirects redirects.tsv --queries LD1,LD2 --out ld`,
		// An unknown name is then the fault that is reported, rather than the flags after it.
		FParseErrWhitelist: cobra.FParseErrWhitelist{UnknownFlags: true},
		RunE: func(cmd *cobra.Command, args []string) error {
			var names []string
			for _, experiment := range cmd.Commands() {
				names = append(names, experiment.Name())
			}
			if len(args) == 0 {
				return usagef("name an experiment: %s", strings.Join(names, ", "))
			}
			return usagef("unknown experiment %q: the experiments are %s", args[0], strings.Join(names, ", "))
		},
	}
	for _, e := range experiments() {
		cmd.AddCommand(experimentCommand(e))
	}
	return cmd
}

func experimentCommand(e bench.Experiment) *cobra.Command {
	lab := bench.NewLab(e)
	cmd := &cobra.Command{
		Use:   e.Name + " --out DIR",
		Short: e.Summary,
		Args:  cobra.NoArgs,
		RunE:  func(cmd *cobra.Command, _ []string) error { return conduct(cmd, lab) },
	}
	cmd.Flags().AddGoFlagSet(lab.Flags)
	return cmd
}

func conduct(cmd *cobra.Command, lab *bench.Lab) error {
	ctx, cancel := interruptible(cmd)
	defer cancel()
	screen := newScreen(false)
	lab.Warn = screen.warn
	stop := screen.showRuns(lab)
	err := lab.Conduct(ctx)
	stop()
	if _, usage := errors.AsType[bench.UsageError](err); usage {
		return usageError{err}
	} else if err != nil {
		if ctx.Err() != nil {
			screen.say("the finished runs are kept, and the same command resumes")
		}
		return err
	}
	for _, name := range []string{"results.csv", "report.md", "report.html"} {
		if _, err := fmt.Fprintln(screen.out, filepath.Join(lab.Dir, name)); err != nil {
			return err
		}
	}
	return nil
}

// showRuns shows a lab's progress: on a terminal as a status line, and otherwise
// as a line now and then.
func (s *screen) showRuns(lab *bench.Lab) (stop func()) {
	const logInterval = 10 * time.Second
	var status atomic.Value
	status.Store("preparing")
	started, logged := time.Now(), time.Time{}
	lab.Progress = func(done, total int, next bench.Key) {
		line := fmt.Sprintf("run %d of %d: %s", done+1, total, next)
		status.Store(line)
		if s.errWidth == 0 && time.Since(logged) >= logInterval {
			logged = time.Now()
			s.say(line)
		}
	}
	return s.showStatus(func() string { return fmt.Sprintf("%s  %s", time.Since(started).Truncate(time.Second), status.Load()) })
}
