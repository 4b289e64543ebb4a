package httpcache

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"time"
)

// An encoded entry is a preamble, a head and the body. The head has a checksum of
// its own so that a listing need not read bodies. docs/cache.md has the layout.
const (
	formatVersion = "1"
	magic         = "lidaq-http-" + formatVersion + "\n"

	// Offsets in the preamble.
	headSizeAt   = len(magic)
	bodySizeAt   = headSizeAt + 4
	headSumAt    = bodySizeAt + 8
	bodySumAt    = headSumAt + 4
	preambleSize = bodySumAt + 4

	// fixedFields is how many strings of the head come before the header's.
	fixedFields = 5
)

var errCorrupt = errors.New("not an intact entry of format version " + formatVersion)

// encodeHead returns all that comes before the body.
func (e *Entry) encodeHead() []byte {
	data := make([]byte, preambleSize, 1024)
	add := func(fields ...string) {
		for _, field := range fields {
			data = append(binary.AppendUvarint(data, uint64(len(field))), field...)
		}
	}
	r := e.Response
	add(e.url, e.variant, strconv.Itoa(r.Status), formatTime(e.requested), formatTime(e.Received))
	for _, name := range slices.Sorted(maps.Keys(r.Header)) {
		for _, value := range r.Header[name] {
			add(name, value)
		}
	}
	head := data[preambleSize:]
	copy(data, magic)
	binary.BigEndian.PutUint32(data[headSizeAt:], uint32(len(head)))
	binary.BigEndian.PutUint64(data[bodySizeAt:], uint64(len(r.Body)))
	binary.BigEndian.PutUint32(data[headSumAt:], crc32.ChecksumIEEE(head))
	binary.BigEndian.PutUint32(data[bodySumAt:], crc32.ChecksumIEEE(r.Body))
	return data
}

// decode returns an entry whose body is part of data.
func decode(data []byte) (*Entry, error) {
	r := bytes.NewReader(data)
	e, err := readHead(r, r.Size())
	if err != nil {
		return nil, err
	}
	e.Response.Body = data[len(data)-r.Len():]
	if crc32.ChecksumIEEE(e.Response.Body) != binary.BigEndian.Uint32(data[bodySumAt:]) {
		return nil, errCorrupt
	}
	return e, nil
}

// readHead reads an entry of size bytes as far as its body.
func readHead(r io.Reader, size int64) (*Entry, error) {
	preamble := make([]byte, preambleSize)
	if _, err := io.ReadFull(r, preamble); err != nil || string(preamble[:len(magic)]) != magic {
		return nil, errCorrupt
	}
	headSize := int64(binary.BigEndian.Uint32(preamble[headSizeAt:]))
	bodySize := size - int64(preambleSize) - headSize
	if bodySize < 0 || uint64(bodySize) != binary.BigEndian.Uint64(preamble[bodySizeAt:]) {
		return nil, errCorrupt
	}
	head := make([]byte, headSize)
	if _, err := io.ReadFull(r, head); err != nil || crc32.ChecksumIEEE(head) != binary.BigEndian.Uint32(preamble[headSumAt:]) {
		return nil, errCorrupt
	}
	return parseHead(head)
}

func parseHead(head []byte) (*Entry, error) {
	var fields []string
	for len(head) > 0 {
		size, n := binary.Uvarint(head)
		if n <= 0 || size > uint64(len(head)-n) {
			return nil, errCorrupt
		}
		fields = append(fields, string(head[n:][:size]))
		head = head[n:][size:]
	}
	if len(fields) < fixedFields || (len(fields)-fixedFields)%2 != 0 {
		return nil, errCorrupt
	}
	status, errStatus := strconv.Atoi(fields[2])
	requested, errRequested := time.Parse(time.RFC3339Nano, fields[3])
	received, errReceived := time.Parse(time.RFC3339Nano, fields[4])
	if errors.Join(errStatus, errRequested, errReceived) != nil {
		return nil, errCorrupt
	}
	header := http.Header{}
	for pair := range slices.Chunk(fields[fixedFields:], 2) {
		header.Add(pair[0], pair[1])
	}
	return &Entry{
		Response:  Response{Status: status, Header: header},
		Received:  received,
		requested: requested,
		url:       fields[0],
		variant:   fields[1],
	}, nil
}

func formatTime(t time.Time) string { return t.UTC().Format(time.RFC3339Nano) }
