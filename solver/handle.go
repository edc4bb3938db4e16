package solver

import (
	"encoding/json"

	"example.com/schoolrun/solver/internal/edition"
	"example.com/schoolrun/solver/internal/requests"
)

// Reply is the answer to a request.
type Reply struct {
	// Body is a JSON object. After an error it is the [Error].
	Body []byte
	// Attachment holds what does not suit JSON, such as a file.
	Attachment []byte
}

// Handle answers a named request, whose body is a JSON object or empty. The session may keep the
// attachment. The requests are listed in docs/api.md; with them a host that has no goroutines to
// spare, such as a Web Worker, runs a search one short step at a time.
func (s *Session) Handle(request string, body, attachment []byte) (Reply, error) {
	reply, err := s.dispatch(request, body, attachment)
	if err != nil {
		// Problems hold only strings and numbers.
		reply.Body, _ = json.Marshal(err)
	}
	return reply, err
}

// coreRequests begins the table of requests. Each function's types are those of its body and its
// reply: after changing one, run go generate ./solver/...
func (s *Session) coreRequests() map[string]requests.Handler {
	return map[string]requests.Handler{
		"add_file":     requests.Handle(s.addFile),
		"remove_file":  requests.Handle(s.removeFile),
		"demo":         requests.Handle(demoFiles),
		"configure":    requests.Handle(s.configure),
		"inspect":      requests.Handle(s.inspect),
		"streets":      requests.Handle(s.streets),
		"start":        requests.Handle(s.start),
		"news":         requests.Handle(s.news),
		"step":         requests.Handle(s.step),
		"stop":         requests.Handle(s.stop),
		"extend":       requests.Handle(s.extend),
		"result":       requests.Handle(s.result),
		"pack_results": requests.Handle(s.packResults),
	}
}

func (s *Session) dispatch(request string, body, attachment []byte) (reply Reply, err error) {
	defer guard(&err)
	handle := s.fullRequests()[request]
	if handle == nil {
		handle = s.coreRequests()[request]
	}
	if handle == nil && !edition.Full {
		return Reply{}, refusal(edition.Needed, nil)
	}
	if handle == nil {
		return Reply{}, requests.Bad("no request is named " + request)
	}
	given, err := handle(body, attachment)
	if result, isSchool := given.(requests.SchoolResult); isSchool && err == nil && s.packer != nil {
		given, err = s.packer.Pack(result)
	}
	if err != nil {
		return Reply{}, err
	}
	if reply.Body, err = json.Marshal(given); err != nil {
		return Reply{}, internalError(err)
	}
	if attached, has := given.(interface{ Attachment() []byte }); has {
		reply.Attachment = attached.Attachment()
	}
	return reply, nil
}

func (s *Session) addFile(request requests.FileName, data []byte) (requests.None, error) {
	s.Add(File{request.Name, data})
	return requests.None{}, nil
}

func (s *Session) removeFile(request requests.FileName, _ []byte) (requests.None, error) {
	s.Remove(request.Name)
	return requests.None{}, nil
}

func demoFiles(requests.None, []byte) (requests.FileList, error) { return requests.Files(Demo()), nil }

func (s *Session) configure(config Config, _ []byte) (requests.None, error) {
	s.Configure(config)
	return requests.None{}, nil
}

func (s *Session) result(requests.None, []byte) (requests.Result, error) {
	result, err := s.latestResult()
	if err != nil {
		return nil, err
	}
	return result.view().(requests.Result), nil
}

func (s *Session) packResults(requests.None, []byte) (requests.None, error) {
	s.packer = &requests.Packer{}
	return requests.None{}, nil
}

func (s *Session) check(request requests.FileName, data []byte) (requests.Verdict, error) {
	result, err := s.Check(File{request.Name, data})
	if err != nil {
		return nil, err
	}
	return result.view(), nil
}

func (s *Session) export(request requests.ExportPlanRequest, _ []byte) (requests.FileReply, error) {
	return fileReply(s.exportFile(request))
}

func fileReply(file File, err error) (requests.FileReply, error) {
	return requests.File(file.Name, file.Data), err
}

func (s *Session) exportFile(request requests.ExportPlanRequest) (File, error) {
	if request.Plan != nil {
		if work, isSchool := s.task().(*schoolTask); isSchool {
			return exportPlan(request.Plan, work.district.Plane, request.Language)
		}
		return exportPlan(request.Plan, nil, request.Language)
	}
	result, err := s.latestResult()
	if err != nil {
		return File{}, err
	}
	return result.Export(request.Language)
}
