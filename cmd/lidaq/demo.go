package main

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lidaq/lidaq"
	"github.com/lidaq/lidaq/internal/abbreviate"
	"github.com/lidaq/lidaq/internal/demo"
	"github.com/lidaq/lidaq/internal/storedweb"
)

func demoCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "demo",
		Short: "Query a small built-in Web, and see what each kind of reasoning adds",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			proxy, stop, err := storedweb.Listen("127.0.0.1:0", demo.Web())
			if err != nil {
				return err
			}
			defer stop()
			engine, err := lidaq.New(lidaq.WithProxy(proxy), lidaq.WithDelay(0), lidaq.WithShortcuts(false))
			if err != nil {
				return err
			}
			defer engine.Close()
			return tour(cmd.Context(), engine, cmd.OutOrStdout())
		},
	}
}

func tour(ctx context.Context, engine *lidaq.Engine, out io.Writer) error {
	var text strings.Builder
	text.WriteString("These queries run on a made-up Web of four sites, served on this machine in\nTurtle, RDF/XML, JSON-LD, N-Triples and HTML.\n")
	for i, example := range demo.Examples() {
		fmt.Fprintf(&text, "\n%d. %s\n\n    %s\n\n", i+1, example.Title, strings.ReplaceAll(example.Query, "\n", "\n    "))
		for _, profile := range example.Profiles {
			if err := showAnswers(ctx, engine, example.Query, profile, &text); err != nil {
				return err
			}
		}
		fmt.Fprintf(&text, "\n   %s\n", example.Lesson)
	}
	text.WriteString("\nNow try the live Web:\n\n    lidaq query 'SELECT ?p ?o { dbr:Principia_Mathematica ?p ?o }'\n")
	_, err := io.WriteString(out, text.String())
	return err
}

func showAnswers(ctx context.Context, engine *lidaq.Engine, query string, profile lidaq.Profile, text *strings.Builder) error {
	results, err := engine.Query(ctx, query, lidaq.WithProfile(profile))
	if err != nil {
		return err
	}
	show := abbreviate.With(results.Prefixes())
	var answers strings.Builder
	for row, err := range results.Rows() {
		if err != nil {
			return err
		}
		answers.WriteString("     ")
		for _, term := range row.Terms() {
			answers.WriteString("  " + show(term))
		}
		answers.WriteString("\n")
	}
	stats := results.Stats()
	fmt.Fprintf(text, "   --profile %-13s %s, %s\n%s", profile, count(stats.Results, "answer"), count(stats.Lookups, "lookup"), &answers)
	return nil
}
