package sparql

import (
	"fmt"
	"strings"
)

// A Format is a way to write the results of SELECT and ASK.
//
// Every format but CSV escapes the characters that could steer a terminal, and
// writes valid UTF-8 whatever it is given.
type Format string

// The formats.
const (
	// Table is aligned text for people. Its layout may change.
	Table Format = "table"
	// JSON is the W3C's format.
	JSON Format = "json"
	// XML is the W3C's format. It has U+FFFD in place of what XML 1.0 cannot
	// carry: U+FFFE, U+FFFF, and the C0 controls but tab, newline and return.
	XML Format = "xml"
	// CSV is the W3C's format, which holds each value exactly as it is.
	CSV Format = "csv"
	// SafeCSV is CSV for spreadsheets. It puts an apostrophe before a cell that
	// would run as a formula, and writes control characters as backslash escapes.
	SafeCSV Format = "csv-safe"
	// TSV is the W3C's format.
	TSV Format = "tsv"
	// NDJSON has one binding object of the JSON format on each line.
	NDJSON Format = "ndjson"
)

// ParseFormat returns the format with a name, in any case.
func ParseFormat(name string) (Format, error) {
	f := Format(strings.ToLower(name))
	if f.MediaType() == "" {
		return "", unknownFormat(name)
	}
	return f, nil
}

func unknownFormat(name string) error {
	return fmt.Errorf("unknown result format %q: use table, json, xml, csv, csv-safe, tsv or ndjson", name)
}

// MediaType returns f's media type, without parameters, or "" if f is unknown.
// The text is always UTF-8.
func (f Format) MediaType() string {
	switch f {
	case Table:
		return "text/plain"
	case JSON:
		return "application/sparql-results+json"
	case XML:
		return "application/sparql-results+xml"
	case CSV, SafeCSV:
		return "text/csv"
	case TSV:
		return "text/tab-separated-values"
	case NDJSON:
		return "application/x-ndjson"
	}
	return ""
}
