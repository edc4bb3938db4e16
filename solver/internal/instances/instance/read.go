package instance

import (
	"path"
	"slices"
	"strconv"
	"strings"

	"example.com/schoolrun/solver/model"
)

// DefaultMaxRideS is the shorter of the two ride limits of Park, Tae and Kim (2012).
const DefaultMaxRideS = 2700

// File is the content of a file, and its name for messages.
type File struct {
	Name string
	Data []byte
}

// Options settle what the files leave open.
type Options struct {
	// Round says whether to round distances to the nearest integer. If nil, they are rounded only in
	// a VRPLIB file whose coordinates or distances are all written as integers.
	Round *bool
	// MaxRideS is the ride limit for ManySchools, or 0 for DefaultMaxRideS.
	MaxRideS float64
}

type format int

const (
	unknownFormat format = iota
	vrplibFormat
	christofidesFormat
	scatterFormat
	mixedFleetFormat
	cordeauFormat
	schittekatFormat
	parkSchoolsFormat
	parkStopsFormat
	networkFormat
)

// Sniff says whether a file looks like a benchmark instance, or one of the two files of one.
func Sniff(name string, data []byte) bool {
	return formatOf(File{name, data}) != unknownFormat
}

func formatOf(file File) format {
	const headBytes = 8192
	s := newScanner(file.Name, file.Data[:min(len(file.Data), headBytes)])
	first := s.line()
	head, second, third := strings.Fields(strings.ToUpper(first)), strings.Fields(s.line()), strings.Fields(s.line())
	key, _ := keyword(first)
	switch {
	case strings.Contains(first, ":") && (key == "NAME" || key == "NOMBRE") && isNetwork(file.Data[:min(len(file.Data), headBytes)]):
		return networkFormat
	case strings.Contains(first, ":") && slices.Contains([]string{"NAME", "COMMENT", "TYPE", "DIMENSION"}, key):
		return vrplibFormat
	case len(head) == 5 && head[3] == "AMEARLY":
		return parkSchoolsFormat
	case len(head) == 5 && head[3] == "EP_ID":
		return parkStopsFormat
	case allNumbers(head):
		return plainFormatOf(head, second, third)
	case strings.EqualFold(path.Ext(file.Name), ".vrp"):
		return vrplibFormat
	}
	return unknownFormat
}

// plainFormatOf tells the files of bare numbers apart by the lengths of their first rows.
func plainFormatOf(head, second, third []string) format {
	switch {
	case len(head) == 6 && len(second) == 4:
		return mixedFleetFormat
	case len(head) == 3 && len(second) == 3 && strings.Trim(head[0]+head[1], "0123456789") == "":
		return scatterFormat
	case len(second) != 2:
		return unknownFormat
	case len(head) == 5 || len(head) == 6:
		return schittekatFormat
	case len(head) != 4:
		return unknownFormat
	case len(head[0]) == 1 && len(third) != 3:
		return cordeauFormat
	}
	return christofidesFormat
}

func allNumbers(words []string) bool {
	return len(words) > 0 && !slices.ContainsFunc(words, func(word string) bool {
		_, err := strconv.ParseFloat(word, 64)
		return err != nil
	})
}

// Read reads one instance: a single file, or the Schools.txt and Stops.txt of a Park folder. It
// returns either the instance or the problem that prevents it.
func Read(files []File, options Options) (*Instance, []model.Problem) {
	in, problem := readAny(files, options)
	if problem != nil {
		return nil, []model.Problem{*problem}
	}
	if options.Round != nil && in.Kind != ManySchools {
		in.Rounded = *options.Round
	}
	return in, nil
}

func readAny(files []File, options Options) (*Instance, *model.Problem) {
	refuse := func(file, code string) (*Instance, *model.Problem) {
		problem := fatal(model.Source{File: file}, code, nil)
		return nil, &problem
	}
	formats := make([]format, len(files))
	for i, file := range files {
		if formats[i] = formatOf(file); formats[i] == unknownFormat {
			return refuse(file.Name, "instance_unknown_format")
		}
	}
	schools, stops := slices.Index(formats, parkSchoolsFormat), slices.Index(formats, parkStopsFormat)
	switch {
	case len(files) == 2 && schools >= 0 && stops >= 0:
		return readPark(files[schools], files[stops], options.MaxRideS)
	case len(files) != 1:
		return refuse("", "instance_one_at_a_time")
	case schools >= 0 || stops >= 0:
		return refuse(files[0].Name, "instance_park_pair")
	}
	s := newScanner(files[0].Name, files[0].Data)
	base := path.Base(slashed(files[0].Name))
	in := &Instance{Name: strings.TrimSuffix(base, path.Ext(base)), Kind: Capacitated, Depots: []int{0}}
	map[format]func(*scanner, *Instance){
		vrplibFormat:       readVRPLIB,
		christofidesFormat: readChristofides,
		scatterFormat:      readScatter,
		mixedFleetFormat:   readMixedFleet,
		cordeauFormat:      readCordeau,
		schittekatFormat:   readSchittekat,
		networkFormat:      readNetwork,
	}[formats[0]](s, in)
	return in, s.problem
}

func slashed(name string) string { return strings.ReplaceAll(name, `\`, "/") }
