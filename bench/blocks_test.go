package main

import (
	"strings"
	"testing"

	"example.com/schoolrun/internal/site"
)

func TestATimetableIsChainedAndJudged(t *testing.T) {
	folder := folderOf(t, site.Files{
		"trips.csv":     []byte("trip,line,from,depart,to,arrive\n1,L,A,07:00,A,07:30\n2,L,A,07:35,A,08:00\n"),
		"deadheads.csv": []byte("from,to,minutes\ngarage,A,10\n"),
	})
	output, err := bench(t, folder)
	if err != nil {
		t.Fatal(err)
	}
	expectIn(t, strings.Join(strings.Fields(output), " "), "toys native 2 1 45.00")
}
