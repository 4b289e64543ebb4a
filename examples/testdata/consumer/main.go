// Consumer prints the titles in a file. The tests build it as a module of its own.
package main

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/lidaq/lidaq"
)

func main() {
	engine, err := lidaq.New(lidaq.WithData(os.Args[1]))
	if err != nil {
		log.Fatal(err)
	}
	results, err := engine.Query(context.Background(), "SELECT ?title { ?book dcterms:title ?title }")
	if err != nil {
		log.Fatal(err)
	}
	for row, err := range results.Rows() {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(row.Get("title").Value())
	}
}
