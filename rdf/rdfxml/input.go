package rdfxml

import (
	"io"
	"strings"
	"sync"
	"unicode/utf8"
)

const (
	chunkSize = 32 << 10
	// A token longer than shortToken is scanned again only when the window has
	// doubled, which keeps scanning linear however the input arrives.
	shortToken = 256
)

var chunks = sync.Pool{New: func() any { return new([chunkSize]byte) }}

// An input is a window that slides over the document. It is a string, so that
// terms can be cut from it without copying.
type input struct {
	r   io.Reader
	err error // what ended r

	window string
	start  int   // of the text in window that is not consumed yet
	before int64 // bytes that have left the window

	mark     int      // an index in window, at most start
	position position // of mark
}

func (in *input) rest() string { return in.window[in.start:] }

func (in *input) consumed() int64 { return in.before + int64(in.start) }

// extend drops the consumed text and reads on. It reports whether r had not
// ended yet.
func (in *input) extend() bool {
	if in.err != nil {
		return false
	}
	chunk := chunks.Get().(*[chunkSize]byte)
	defer chunks.Put(chunk)

	rest, buf, need := in.rest(), chunk[:], 1
	if len(rest) > shortToken {
		need = len(rest)
	}
	if need > len(buf) {
		buf = make([]byte, need)
	}
	filled := 0
	for filled < need && in.err == nil {
		var n int
		n, in.err = in.r.Read(buf[filled:])
		filled += n
	}
	in.locate()
	in.before += int64(in.start)
	in.window, in.start, in.mark = rest+string(buf[:filled]), 0, 0
	return true
}

// locate returns the position of the text that is not consumed yet.
func (in *input) locate() position {
	in.position = in.position.after(in.window[in.mark:in.start])
	in.mark = in.start
	return in.position
}

// A position counts lines and characters from 0.
type position struct{ line, column int }

func (p position) after(text string) position {
	if i := strings.LastIndexByte(text, '\n'); i >= 0 {
		p = position{line: p.line + strings.Count(text, "\n")}
		text = text[i+1:]
	}
	p.column += utf8.RuneCountInString(text)
	return p
}
