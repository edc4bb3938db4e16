package solver

import (
	"encoding/json"
	"maps"
	"path"

	"example.com/schoolrun/solver/internal/edition"
	"example.com/schoolrun/solver/model"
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

// answer is a reply before it is encoded.
type answer struct {
	body       any
	attachment []byte
}

type handler func(body, attachment []byte) (answer, error)

// handler gives nil if this edition has no such request.
func (s *Session) handler(request string) handler {
	handlers := s.coreRequests()
	if edition.Full {
		for _, more := range s.fullRequests() {
			maps.Copy(handlers, more)
		}
	}
	return handlers[request]
}

// fullRequests are left out of the core module, with all the code that only they reach.
func (s *Session) fullRequests() []map[string]handler {
	return []map[string]handler{
		s.streetsRequests(),
		s.intakeRequests(),
		tablesRequests(),
		s.reviseRequests(),
		s.collectRequests(),
		s.methodsRequests(),
		{
			"check":         decoding(s.check),
			"blocks":        decoding(s.blocks),
			"export_blocks": decoding(s.exportBlocks),
		},
		projectRequests(),
		rosterRequests(),
		s.handoutsRequests(),
	}
}

func (s *Session) coreRequests() map[string]handler {
	return map[string]handler{
		"add_file":    decoding(s.addFile),
		"remove_file": decoding(s.removeFile),
		"demo":        decoding(demoFiles),
		"configure":   decoding(s.configure),
		"inspect":     decoding(s.inspect),
		"streets":     decoding(s.streets),
		"start":       decoding(s.start),
		"news":        decoding(s.news),
		"step":        decoding(s.step),
		"stop":        decoding(s.stop),
		"extend":      decoding(s.extend),
		"result":      decoding(s.result),
		"export":      decoding(s.export),

		"advise_bells": decoding(s.adviseBells),
		"step_bells":   decoding(s.stepBells),
		"apply_bells":  decoding(s.applyBells),
	}
}

func (s *Session) dispatch(request string, body, attachment []byte) (reply Reply, err error) {
	defer guard(&err)
	handle := s.handler(request)
	if handle == nil && !edition.Full {
		return Reply{}, refusal(edition.Needed, nil)
	}
	if handle == nil {
		return Reply{}, refusal("bad_request", model.Values{"detail": "no request is named " + request})
	}
	given, err := handle(body, attachment)
	if err != nil {
		return Reply{}, err
	}
	if given.body == nil {
		given.body = struct{}{}
	}
	encoded, err := json.Marshal(given.body)
	if err != nil {
		return Reply{}, internalError(err)
	}
	return Reply{encoded, given.attachment}, nil
}

func decoding[Request any](handle func(Request, []byte) (answer, error)) handler {
	return func(body, attachment []byte) (answer, error) {
		var request Request
		if len(body) > 0 {
			if err := json.Unmarshal(body, &request); err != nil {
				return answer{}, refusal("bad_request", model.Values{"detail": err.Error()})
			}
		}
		return handle(request, attachment)
	}
}

type fileRequest struct {
	Name string `json:"name"`
}

func (s *Session) addFile(request fileRequest, data []byte) (answer, error) {
	s.Add(File{request.Name, data})
	return answer{}, nil
}

func (s *Session) removeFile(request fileRequest, _ []byte) (answer, error) {
	s.Remove(request.Name)
	return answer{}, nil
}

// attachedFile is one of the files whose contents are attached end to end.
type attachedFile struct {
	Name  string `json:"name"`
	Bytes int    `json:"bytes"`
}

func attach(files []File) (entries []attachedFile, contents []byte) {
	for _, file := range files {
		entries = append(entries, attachedFile{file.Name, len(file.Data)})
		contents = append(contents, file.Data...)
	}
	return orEmpty(entries), contents
}

func demoFiles(struct{}, []byte) (answer, error) {
	entries, contents := attach(Demo())
	return answer{map[string][]attachedFile{"files": entries}, contents}, nil
}

func (s *Session) configure(config Config, _ []byte) (answer, error) {
	s.Configure(config)
	return answer{}, nil
}

func (s *Session) result(struct{}, []byte) (answer, error) {
	result, err := s.latestResult()
	if err != nil {
		return answer{}, err
	}
	return answer{body: result.view()}, nil
}

func (s *Session) check(request fileRequest, data []byte) (answer, error) {
	result, err := s.Check(File{request.Name, data})
	if err != nil {
		return answer{}, err
	}
	return answer{body: result.view()}, nil
}

type exportRequest struct {
	Language string `json:"language"`
	// Plan, if not nil, is written in place of the latest result.
	Plan *model.Plan `json:"plan"`
}

func (s *Session) export(request exportRequest, _ []byte) (answer, error) {
	file, err := s.exportFile(request)
	if err != nil {
		return answer{}, err
	}
	mediaType := "text/plain"
	if path.Ext(file.Name) == ".geojson" {
		mediaType = "application/geo+json"
	}
	return answer{map[string]string{"name": file.Name, "media_type": mediaType}, file.Data}, nil
}

func (s *Session) exportFile(request exportRequest) (File, error) {
	if request.Plan != nil {
		if work, isSchool := s.task().(*schoolTask); isSchool {
			return work.inOwnPlane(exportPlan(request.Plan, request.Language))
		}
		return exportPlan(request.Plan, request.Language)
	}
	result, err := s.latestResult()
	if err != nil {
		return File{}, err
	}
	return result.Export(request.Language)
}
