package bench

import "errors"

type page struct{}
type journal struct{}

func (heading) markdown(*page)   {}
func (heading) html(*page)       {}
func (paragraph) markdown(*page) {}
func (paragraph) html(*page)     {}
func (Table) markdown(*page)     {}
func (Table) html(*page)         {}
func (LinePlot) markdown(*page)  {}
func (LinePlot) html(*page)      {}
func (BarPlot) markdown(*page)   {}
func (BarPlot) html(*page)       {}

func (*journal) find(Trial) (Result, bool, error)  { return Result{}, false, errors.ErrUnsupported }
func (*journal) add(Trial, Result) (Result, error) { return Result{}, errors.ErrUnsupported }
func (*Lab) resume() error                         { return errors.ErrUnsupported }
func (*Lab) writeReport() error                    { return errors.ErrUnsupported }
