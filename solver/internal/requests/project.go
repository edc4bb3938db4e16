package requests

import (
	"example.com/schoolrun/solver/internal/engine/lists"
	"example.com/schoolrun/solver/internal/project"
	"example.com/schoolrun/solver/model"
)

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
	var err error
	if request.Project.Files, err = request.detach(contents); err != nil {
		return WrittenProject{}, err
	}
	data, refused := project.Write(&request.Project)
	return locked(data, refused, request.Passphrase)
}

func (list FileList) detach(contents []byte) (files []project.File, err error) {
	for _, file := range list.Files {
		if file.Bytes < 0 || file.Bytes > len(contents) {
			return nil, Bad("the attachment lacks " + file.Name)
		}
		files = append(files, project.File{Name: file.Name, Data: contents[:file.Bytes]})
		contents = contents[file.Bytes:]
	}
	return files, nil
}

func locked(data []byte, refused *model.Message, passphrase string) (WrittenProject, error) {
	if refused == nil {
		data, refused = project.Lock(data, passphrase)
	}
	if refused != nil {
		return WrittenProject{}, fileRefusal("", *refused)
	}
	return WrittenProject{data}, nil
}

func unlocking[Contents any](read func([]byte) (*Contents, *model.Message), request ReadProjectRequest, data []byte) (contents *Contents, err error) {
	data, refused := project.Unlock(data, request.Passphrase)
	if refused == nil {
		contents, refused = read(data)
	}
	if refused != nil {
		return nil, fileRefusal(request.Name, *refused)
	}
	return contents, nil
}

// ReadProject reads the attached file.
func ReadProject(request ReadProjectRequest, data []byte) (AttachedProject, error) {
	kept, err := unlocking(project.Read, request, data)
	if err != nil {
		return AttachedProject{}, err
	}
	kept.Settings, kept.Readings = OrEmptyMap(kept.Settings), OrEmptyMap(kept.Readings)
	kept.Edits, kept.Scenarios = lists.OrEmpty(kept.Edits), lists.OrEmpty(kept.Scenarios)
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

// OrEmptyMap is [lists.OrEmpty] for a map.
func OrEmptyMap[Key comparable, Value any](values map[Key]Value) map[Key]Value {
	if values == nil {
		return map[Key]Value{}
	}
	return values
}
