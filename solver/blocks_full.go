//go:build !core

package solver

import (
	"example.com/schoolrun/solver/internal/input/demo"
	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/internal/output/workings"
	"example.com/schoolrun/solver/internal/requests"
)

// Workbook gives the blocks as XLSX, in a language such as "en": the trips, each bus's day and the totals.
func (b *Blocks) Workbook(language string) (file File, err error) {
	defer guard(&err)
	data, err := workings.Workbook(paper.Style{Language: language}, workings.Day{
		Timetable: b.Timetable, Schedule: b.Schedule, Own: b.Own, Notes: b.Notes, SetAside: b.day.SetAside, Stops: b.day.StopsOf,
	})
	if err != nil {
		return File{}, internalError(err)
	}
	return File{"blocks.xlsx", data}, nil
}

func (s *Session) exportBlocks(request requests.ExportBlocksRequest, _ []byte) (requests.FileReply, error) {
	result, err := s.Blocks()
	switch {
	case err != nil:
		return requests.FileReply{}, err
	case request.Feed:
		return fileReply(result.Feed())
	case request.Workbook:
		return fileReply(result.Workbook(request.Language))
	}
	return fileReply(result.CSV(), nil)
}

func demoTimetable(requests.None, []byte) (requests.FileList, error) {
	return requests.Files(DemoTimetable()), nil
}

// DemoTimetable gives the streets of [Demo], and a GTFS feed of bus lines on them.
func DemoTimetable() []File { return filesOf(demo.TimetableFiles()) }
