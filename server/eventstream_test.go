package server

import (
	"slices"
	"testing"
	"testing/synctest"
	"time"
)

type writes chan string

func (w writes) Write(p []byte) (int, error) {
	w <- string(p)
	return len(p), nil
}

func TestAnEventStreamBatchesAndKeepsAlive(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		out, begun := make(writes), time.Now()
		s := newEventStream(out)
		s.add("a", 1)
		s.add("b", "x")
		var got []string
		for range 3 {
			got = append(got, <-out+time.Since(begun).String())
		}
		want := []string{"event: a\ndata: 1\n\nevent: b\ndata: \"x\"\n\n20ms", ": keep-alive\n\n15.02s", ": keep-alive\n\n30.02s"}
		if !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
		go func() { <-out }()
		if err := s.close(); err != nil {
			t.Error(err)
		}
		time.Sleep(time.Hour) // A write now would find no reader, and fail the test.
	})
}

func TestAddWaitsForNoClient(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		out := make(writes)
		s := newEventStream(out)
		s.add("a", 1)
		time.Sleep(time.Second) // by when that write is stuck
		s.add("b", 2)
		if got, want := <-out+<-out, "event: a\ndata: 1\n\nevent: b\ndata: 2\n\n"; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
		go func() { <-out }()
		if err := s.close(); err != nil {
			t.Error(err)
		}
	})
}
