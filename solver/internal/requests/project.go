package requests

import "example.com/schoolrun/solver/internal/project"

// AttachedProject is a project on the bridge, with the contents of its files attached end to end.
type AttachedProject struct {
	project.Project
	FileList
}

// WriteProjectRequest asks for a project file.
type WriteProjectRequest struct {
	AttachedProject
	// Passphrase locks the file.
	Passphrase string `json:"passphrase,omitempty"`
}

// ReadProjectRequest has a project file attached.
type ReadProjectRequest struct {
	Name       string `json:"name"`
	Passphrase string `json:"passphrase,omitempty"`
}

// WrittenProject has the project file attached.
type WrittenProject struct {
	Attached `json:"-"`
}

// WriteProject and [ReadProject] use no session, so a refusal leaves it as it was.
func WriteProject(request WriteProjectRequest, contents []byte) (WrittenProject, error) {
	for _, file := range request.FileList.Files {
		if file.Bytes < 0 || file.Bytes > len(contents) {
			return WrittenProject{}, Bad("the attachment lacks " + file.Name)
		}
		request.Project.Files = append(request.Project.Files, project.File{Name: file.Name, Data: contents[:file.Bytes]})
		contents = contents[file.Bytes:]
	}
	data, refused := project.Write(&request.Project)
	if refused == nil {
		data, refused = project.Lock(data, request.Passphrase)
	}
	if refused != nil {
		return WrittenProject{}, fileRefusal("", *refused)
	}
	return WrittenProject{data}, nil
}

// ReadProject reads the attached file.
func ReadProject(request ReadProjectRequest, data []byte) (AttachedProject, error) {
	data, refused := project.Unlock(data, request.Passphrase)
	if refused != nil {
		return AttachedProject{}, fileRefusal(request.Name, *refused)
	}
	kept, refused := project.Read(data)
	if refused != nil {
		return AttachedProject{}, fileRefusal(request.Name, *refused)
	}
	kept.Settings, kept.Readings = OrEmptyMap(kept.Settings), OrEmptyMap(kept.Readings)
	kept.Edits, kept.Scenarios = OrEmpty(kept.Edits), OrEmpty(kept.Scenarios)
	if kept.Plan != nil {
		kept.Plan = WithoutNulls(kept.Plan)
	}
	for i := range kept.Scenarios {
		scenario := &kept.Scenarios[i]
		scenario.Settings, scenario.Plan = OrEmptyMap(scenario.Settings), WithoutNulls(scenario.Plan)
	}
	var files []file
	for _, each := range kept.Files {
		files = append(files, file(each))
	}
	return AttachedProject{*kept, Files(files)}, nil
}

// OrEmptyMap is [OrEmpty] for a map.
func OrEmptyMap[Key comparable, Value any](values map[Key]Value) map[Key]Value {
	if values == nil {
		return map[Key]Value{}
	}
	return values
}
