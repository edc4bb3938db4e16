//go:build !core

package requests

import (
	"cmp"
	"slices"

	"example.com/schoolrun/solver/internal/engine/lists"
	"example.com/schoolrun/solver/internal/output/accounts"
	"example.com/schoolrun/solver/internal/output/export"
	"example.com/schoolrun/solver/internal/output/handout"
	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/model"
)

// ReportRequest asks for the treasurer's reports on a plan.
type ReportRequest struct {
	// Plan is by default that of the latest result.
	Plan *model.Plan `json:"plan,omitempty"`
	// Kinds are by default all that apply.
	Kinds []string `json:"kinds,omitempty"` // ts?: ("distances" | "riders" | "statements" | "stops")[]
	// Format is by default "xlsx".
	Format string `json:"format,omitempty"` // ts?: "xlsx" | "html" | "text"
	paper.Style
	handout.Issue
	accounts.Options
}

// ReportReply has the file attached.
type ReportReply struct {
	HandoutReply
	// Columns are those that "by" may name.
	Columns []accounts.Choice `json:"columns"`
}

// Write answers the request from a plan's days.
func (r ReportRequest) Write(source accounts.Source) (reply ReportReply, err error) {
	format := cmp.Or(r.Format, "xlsx")
	switch formats := []string{"xlsx", "html", "text"}; {
	case !slices.Contains(formats, format):
		return reply, notOneOf("format", format, formats...)
	case !r.KnowsPaper():
		return reply, notOneOf("paper", r.Paper, "a4", "letter", "a3", "tabloid")
	case r.SchoolDays < 0 || r.SchoolDays > 366:
		return reply, refusal("bad_school_days", model.Values{"value": r.SchoolDays})
	}
	for _, kind := range r.Kinds {
		if !slices.Contains(accounts.Kinds(), kind) {
			return reply, notOneOf("kind", kind, accounts.Kinds()...)
		}
	}
	books, refused, err := accounts.Open(r.Style, source, r.Options)
	switch {
	case err != nil:
		return reply, err
	case refused != nil:
		return reply, fileRefusal("", *refused)
	case !books.HasContractors() && (slices.Contains(r.Kinds, "statements") || r.Contractor != ""):
		return reply, refusal("report_no_contractors", nil)
	}
	var reports []accounts.Report
	stem := books.Text("report_all")
	for _, kind := range accounts.Kinds() {
		// One contractor is shown nothing else unasked.
		isUsual := kind == "statements" && books.HasContractors() || kind != "statements" && r.Contractor == ""
		if slices.Contains(r.Kinds, kind) || len(r.Kinds) == 0 && isUsual {
			reports = append(reports, books.Report(kind))
		}
	}
	if len(reports) == 1 {
		stem = reports[0].Title
	}
	stem += " " + r.Contractor + " " + r.Options.Month
	switch reply.Columns = lists.OrEmpty(books.Choices()); format {
	case "text":
		reply.FileReply = File(export.FileName(stem, "txt"), books.Plain(reports))
	case "html":
		document := books.Document(reports)
		reply.FileReply, reply.Sheets = File(export.FileName(stem, format), document.Bytes()), document.Sheets()
	default:
		data, err := books.Workbook(reports)
		if err != nil {
			return reply, internalError(err)
		}
		reply.FileReply = File(export.FileName(stem, format), data)
	}
	return reply, nil
}
