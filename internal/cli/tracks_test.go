package cli

import "testing"

const farmBeyondATrack = `{"type":"FeatureCollection","features":[
{"type":"Feature","properties":{"highway":"residential"},"geometry":{"type":"LineString","coordinates":[[10,5],[10.01,5]]}},
{"type":"Feature","properties":{"highway":"track","name":"Farm Way"},"geometry":{"type":"LineString","coordinates":[[10.01,5],[10.02,5]]}},
{"type":"Feature","properties":{"kind":"school","id":"S","start":"08:00","end":"15:00"},"geometry":{"type":"Point","coordinates":[10.001,5]}},
{"type":"Feature","properties":{"kind":"pupil","id":"P"},"geometry":{"type":"Point","coordinates":[10.02,5.0002]}}]}`

func TestTheRemedyForAClosedTrackWorks(t *testing.T) {
	enterTown(t, map[string]string{"farm.geojson": farmBeyondATrack, "fleet.csv": "Plate,Type,Seats,Latitude,Longitude\nA1,Bus,40,5,10.002\nB2,Van,8,5,10.002\n"})
	const plan = "plan --iterations 20 --workers 1 farm.geojson fleet.csv"
	expect(t, statusDone, "the track Farm Way", plan)
	expect(t, statusDone, `--set "tracks_open_to=Van"`, plan)
	expect(t, statusDone, "Not served: 0", plan+" --set tracks_open_to=Van")
}
