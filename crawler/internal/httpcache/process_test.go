//go:build unix

package httpcache

import (
	"bytes"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"syscall"
	"testing"
)

// childDir is the variable that gives a child process its cache folder.
const childDir = "HTTPCACHE_TEST_DIR"

// child returns a command that runs the current test again with childDir set.
func child(t *testing.T, dir string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	cmd.Env = append(os.Environ(), childDir+"="+dir, "GORACE=atexit_sleep_ms=0")
	cmd.Stdout = t.Output()
	return cmd
}

func temps(dir string) []string {
	names, _ := filepath.Glob(filepath.Join(dir, versionFolder, tempFolder, "*"))
	return names
}

func TestProcessesShareAFolder(t *testing.T) {
	const maxBlocks = 100
	if dir := os.Getenv(childDir); dir != "" {
		c := open(t, dir, maxBlocks*blockSize)
		for i := range 600 {
			path := strconv.Itoa(i % 150)
			body := bytes.Repeat([]byte(path), 2000)
			if e := c.Get(request(path, "")); e != nil && !bytes.Equal(e.Response.Body, body) {
				t.Fatalf("%s has the wrong body", path)
			}
			put(c, path, body)
		}
		return
	}
	dir := t.TempDir()
	children := []*exec.Cmd{child(t, dir), child(t, dir), child(t, dir)}
	for _, cmd := range children {
		must(t, cmd.Start())
	}
	for _, cmd := range children {
		must(t, cmd.Wait())
	}
	if n := usedBlocks(t, dir); n > maxBlocks || n < maxBlocks/2 {
		t.Errorf("%d blocks are used, of %d", n, maxBlocks)
	}
}

func TestKillInMidWrite(t *testing.T) {
	body := bytes.Repeat([]byte("x"), 8<<20)
	if dir := os.Getenv(childDir); dir != "" {
		for c := open(t, dir, 1<<30); ; {
			put(c, "a", body)
		}
	}
	dir := t.TempDir()
	c := open(t, dir, 1<<30)
	put(c, "b", nil)
	// A temporary file that outlives its writer shows that the kill came in time.
	for len(temps(dir)) == 0 {
		cmd := child(t, dir)
		must(t, cmd.Start())
		for len(temps(dir)) == 0 {
			runtime.Gosched()
		}
		must(t, cmd.Process.Kill())
		_ = cmd.Wait()
	}
	if e := c.Get(request("a", "")); e != nil && !bytes.Equal(e.Response.Body, body) {
		t.Error("part of a body is returned")
	}
	if put(c, "a", nil); c.Get(request("a", "")) == nil || c.Get(request("b", "")) == nil {
		t.Error("the cache is of no use after the kill")
	}
}

func TestFullDisk(t *testing.T) {
	dir := os.Getenv(childDir)
	if dir == "" {
		must(t, child(t, t.TempDir()).Run())
		return
	}
	// A limit on file size fails a write part of the way in, as a full disk does.
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1 << 20, Max: 1 << 20}))
	c := open(t, dir, 1<<30)
	put(c, "a", []byte("old"))
	put(c, "a", make([]byte, 2<<20))
	if e := c.Get(request("a", "")); e != nil || len(temps(dir)) > 0 {
		t.Errorf("a failed write leaves an entry (%v) or the files %v", e != nil, temps(dir))
	}
}

func TestReadOnlyFolder(t *testing.T) {
	if os.Getuid() == 0 {
		t.Skip("file modes do not bind root")
	}
	dir := t.TempDir()
	put(open(t, dir, 1<<20), "a", nil)
	for _, folder := range []string{versionFolder, filepath.Join(versionFolder, tempFolder)} {
		must(t, os.Chmod(filepath.Join(dir, folder), 0o500))
		t.Cleanup(func() { must(t, os.Chmod(filepath.Join(dir, folder), 0o700)) })
	}
	c := open(t, dir, 1<<20)
	put(c, "b", nil)
	if c.Get(request("a", "")) == nil || c.Get(request("b", "")) != nil {
		t.Error("want a hit for the old entry and a miss for the new one")
	}
	must(t, c.Close())
}

func TestModesArePrivate(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "cache")
	put(open(t, dir, 1<<20), "a", nil)
	must(t, filepath.Walk(dir, func(path string, info fs.FileInfo, err error) error {
		if err == nil && info.Mode().Perm()&0o077 != 0 {
			t.Errorf("%s has mode %v", path, info.Mode())
		}
		return err
	}))
}
