package httpcache

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func create(t *testing.T, path string) {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(path), 0o700))
	must(t, os.WriteFile(path, []byte("other"), 0o600))
}

func setAge(t *testing.T, path string, age time.Duration) {
	t.Helper()
	must(t, os.Chtimes(path, time.Time{}, time.Now().Add(-age)))
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func usedBlocks(t *testing.T, dir string) (n int64) {
	t.Helper()
	for info, err := range List(dir) {
		must(t, err)
		n += blocks(info.Size)
	}
	return n
}

func TestOpenRefuses(t *testing.T) {
	path := filepath.Join(t.TempDir(), "file")
	create(t, path)
	if _, err := Open(Config{Dir: path, MaxBytes: 1 << 20}); err == nil || !strings.Contains(err.Error(), path) {
		t.Errorf("a file as the folder gives %v", err)
	}
	if _, err := Open(Config{Dir: t.TempDir()}); err == nil {
		t.Error("a size of zero is accepted")
	}
}

func TestLeastRecentlyUsedGoFirst(t *testing.T) {
	dir := t.TempDir()
	for i := range 10 {
		c := open(t, dir, 10*blockSize) // as in ten short runs
		put(c, strconv.Itoa(i), nil)
		setAge(t, pathOf(c, request(strconv.Itoa(i), "")), time.Duration(10-i)*time.Hour)
	}
	c := open(t, dir, 10*blockSize)
	c.Get(request("0", ""))
	put(c, "10", nil)
	put(c, "11", make([]byte, 5*blockSize))
	var kept []string
	for i := range 12 {
		if c.Get(request(strconv.Itoa(i), "")) != nil {
			kept = append(kept, strconv.Itoa(i))
		}
	}
	if got, want := strings.Join(kept, " "), "0 3 4 5 6 7 8 9 10"; got != want {
		t.Errorf("kept %s, want %s", got, want)
	}
}

func TestDamagedEntryIsAMiss(t *testing.T) {
	dir := t.TempDir()
	c, req := open(t, dir, 1<<20), request("a", "")
	put(c, "a", make([]byte, 1000))
	must(t, os.Truncate(pathOf(c, req), 500))
	if c.Get(req) != nil || usedBlocks(t, dir) != 0 {
		t.Error("a truncated entry is returned or listed")
	}
	put(c, "a", nil)
	if c.Get(req) == nil {
		t.Error("a truncated entry is not replaced")
	}
}

func TestCloseSweepsOnlyStaleTemporaryFiles(t *testing.T) {
	dir := t.TempDir()
	temp := filepath.Join(dir, versionFolder, tempFolder, tempPrefix)
	create(t, temp+"stale")
	create(t, temp+"live")
	setAge(t, temp+"stale", 2*staleTemp)
	must(t, open(t, dir, 1<<20).Close())
	if exists(temp+"stale") || !exists(temp+"live") {
		t.Errorf("stale is left: %v; live is left: %v", exists(temp+"stale"), exists(temp+"live"))
	}
}

func TestOtherFilesAreLeftAlone(t *testing.T) {
	dir, name := t.TempDir(), strings.Repeat("a", 64)
	others := []string{name, "usage", "http-v2/" + name, "http-v2/usage", "http-v1/notes", "http-v1/tmp/notes"}
	for _, other := range others {
		create(t, filepath.Join(dir, other))
		setAge(t, filepath.Join(dir, other), day)
	}
	c := open(t, dir, 10*blockSize)
	for i := range 11 {
		put(c, strconv.Itoa(i), nil)
	}
	if n, err := Clear(dir); n != 9 || err != nil {
		t.Errorf("Clear = %d, %v", n, err)
	}
	for _, other := range others {
		if !exists(filepath.Join(dir, other)) {
			t.Errorf("%s is gone", other)
		}
	}
	if put(c, "a", nil); c.Get(request("a", "")) == nil {
		t.Error("the cache is of no use after Clear")
	}
}
