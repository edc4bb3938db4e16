package requests

import (
	"example.com/schoolrun/solver/internal/engine/lists"
	"example.com/schoolrun/solver/internal/project"
	"example.com/schoolrun/solver/model"
)

// AttachedDocument is a document on the bridge. The contents of its files are attached end to end,
// first those that are set aside.
type AttachedDocument struct {
	Document project.Document `json:"document"`
	FileList
}

// WriteDocumentRequest asks for a project file.
type WriteDocumentRequest struct {
	AttachedDocument
	// Passphrase locks the file.
	Passphrase string `json:"passphrase,omitempty"`
}

// FamiliesRequest asks who must be told of the difference between two plans.
type FamiliesRequest struct {
	Published model.Plan `json:"published"`
	Plan      model.Plan `json:"plan"`
	// DayBells are those of the publication.
	DayBells map[string][]model.DayBells `json:"day_bells,omitzero"`
	// On applies to both plans, but its variant to Plan alone.
	OnDay
}

// WriteDocument and [ReadDocument] use no session, so a refusal leaves it as it was.
func WriteDocument(request WriteDocumentRequest, contents []byte) (WrittenProject, error) {
	attached, err := request.detach(contents)
	if err != nil {
		return WrittenProject{}, err
	}
	files := request.Document.AllFiles()
	if len(files) != len(attached) {
		return WrittenProject{}, Bad("the document has other files than are attached")
	}
	for i, file := range files {
		file.Data = attached[i].Data
	}
	data, refused := project.WriteDocument(&request.Document)
	return locked(data, refused, request.Passphrase)
}

// ReadDocument reads the attached file, of any format.
func ReadDocument(request ReadProjectRequest, data []byte) (AttachedDocument, error) {
	d, err := unlocking(project.ReadDocument, request, data)
	if err != nil {
		return AttachedDocument{}, err
	}
	in := &d.Inputs
	in.Files, in.SetAside, in.Edits = lists.OrEmpty(in.Files), lists.OrEmpty(in.SetAside), lists.OrEmpty(in.Edits)
	in.Settings, in.Readings = OrEmptyMap(in.Settings), OrEmptyMap(in.Readings)
	d.Published, d.Scenarios = lists.OrEmpty(d.Published), lists.OrEmpty(d.Scenarios)
	for i := range d.Published {
		d.Published[i].Settings = OrEmptyMap(d.Published[i].Settings)
	}
	for i := range d.Scenarios {
		d.Scenarios[i].Settings = OrEmptyMap(d.Scenarios[i].Settings)
	}
	for _, plan := range d.Plans() {
		WithoutNulls(plan)
	}
	var files []file
	for _, each := range d.AllFiles() {
		files = append(files, file(*each))
	}
	return AttachedDocument{*d, Files(files)}, nil
}
