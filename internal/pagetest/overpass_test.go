package pagetest

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"example.com/schoolrun/internal/browser"
	"example.com/schoolrun/solver"
)

// overpass is a mock of a street server or a town finder, on loopback. Like the public Overpass
// server, it answers a browser that sends no Referer with 406, and no header for CORS.
type overpass struct {
	address string
	lock    sync.Mutex
	answers []http.HandlerFunc
	heard   []heardRequest
}

type heardRequest struct {
	*http.Request
	body string
}

func newOverpass(t *testing.T) *overpass {
	mock := &overpass{}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		mock.lock.Lock()
		mock.heard = append(mock.heard, heardRequest{r, string(body)})
		answer := http.NotFound
		if len(mock.answers) > 0 {
			answer, mock.answers = mock.answers[0], mock.answers[1:]
		}
		mock.lock.Unlock()
		if r.Referer() == "" {
			refusingUnreadably(w, r)
			return
		}
		w.Header().Set("Access-Control-Allow-Origin", "*")
		w.Header().Set("Access-Control-Expose-Headers", "Retry-After")
		answer(w, r)
	}))
	t.Cleanup(server.Close)
	mock.address = server.URL + "/api/interpreter"
	return mock
}

func refusingUnreadably(w http.ResponseWriter, _ *http.Request) {
	w.Header().Del("Access-Control-Allow-Origin")
	http.Error(w, "Not Acceptable", http.StatusNotAcceptable)
}

func (o *overpass) willAnswer(answers ...http.HandlerFunc) {
	o.lock.Lock()
	defer o.lock.Unlock()
	o.answers, o.heard = answers, nil
}

func (o *overpass) expectRequests(t *testing.T, want int) []heardRequest {
	t.Helper()
	o.lock.Lock()
	defer o.lock.Unlock()
	if len(o.heard) != want {
		t.Fatalf("the server heard %d requests, want %d", len(o.heard), want)
	}
	return o.heard
}

// answering takes headers as pairs of name and value.
func answering(status int, body string, headers ...string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		for i := 0; i < len(headers); i += 2 {
			w.Header().Set(headers[i], headers[i+1])
		}
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
	}
}

// crossroads is an answer with two streets, and the given end after its elements.
func crossroads(end string) string {
	way := func(id int, name, geometry string) string {
		return fmt.Sprintf(`{"type":"way","id":%d,"nodes":[%[1]d1,5,%[1]d2],"geometry":[%s],"tags":{"highway":"residential","name":%q}}`, id, geometry, name)
	}
	return `{"version":0.6,"generator":"Overpass API","elements":[` +
		way(1, "Mill Lane", `{"lat":5.004,"lon":10},{"lat":5.004,"lon":10.004},{"lat":5.004,"lon":10.008}`) + "," +
		way(2, "Orchard Road", `{"lat":5,"lon":10.004},{"lat":5.004,"lon":10.004},{"lat":5.008,"lon":10.004}`) + end
}

const pond = `,{"type":"way","id":3,"tags":{"natural":"water"},"geometry":[{"lat":5.003,"lon":10.002},{"lat":5.003,"lon":10.003},{"lat":5.002,"lon":10.003},{"lat":5.003,"lon":10.002}]}`

// inFrame looks into the frame that downloads streets, or with "town " before the selector into the other.
const readFrames = `window.inFrame = (selector) => {
		const frame = document.getElementById(selector.startsWith("town ") ? "town-frame" : "street-frame");
		const element = frame?.contentDocument?.querySelector(selector.replace(/^town /, ""));
		if (!element) return undefined;
		const [inner, outer] = [element.getBoundingClientRect(), frame.getBoundingClientRect()];
		const fits = outer.height >= frame.contentDocument.getElementById("download").offsetHeight;
		return { text: element.value || element.innerText, at: [outer.x + inner.x + inner.width / 2, outer.y + inner.y + inner.height / 2], fits };
	};`

// visitWithMock opens the page in a browser that can find no host but loopback. Refusals by the
// mock are errors in the console, so that is not watched.
func visitWithMock(t *testing.T) (*visitor, *overpass) {
	t.Helper()
	mock, site := newOverpass(t), browser.SiteURL(t)
	tab, cancel := context.WithTimeout(browser.ForTest(t,
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"), chromedp.Flag("no-proxy-server", true),
	), 3*patience)
	t.Cleanup(cancel)
	v := &visitor{t: t, tab: tab}
	v.do(chromedp.EmulateViewport(1280, 1500))
	speaking("en-GB")(v)
	withScript(readFrames)(v)
	v.do(chromedp.Navigate(site))
	v.waitFor("#choose-files")
	return v, mock
}

func (v *visitor) frameText(selector string) string {
	v.t.Helper()
	v.waitUntil(fmt.Sprintf("inFrame(%q)?.fits", selector))
	return read[string](v, fmt.Sprintf("inFrame(%q).text", selector))
}

func (v *visitor) clickInFrame(selector string) {
	v.t.Helper()
	v.frameText(selector)
	at := read[[2]float64](v, fmt.Sprintf("inFrame(%q).at", selector))
	v.do(chromedp.MouseClickXY(at[0], at[1]))
}

func (v *visitor) typeServer(address string) {
	v.t.Helper()
	v.frameText("#box")
	v.clickInFrame("#server")
	v.pressWithControl("a")
	v.press(kb.Backspace + address)
}

// getStreets never presses the button with any address but the mock's.
func (v *visitor) getStreets(mock *overpass) {
	v.t.Helper()
	if got := v.frameText("#server"); got != mock.address {
		v.t.Fatalf("the server is %q, and not the mock", got)
	}
	v.clickInFrame("#go")
}

func (v *visitor) expectOnlyTheSiteIn(request heardRequest) {
	v.t.Helper()
	if request.Referer() != read[string](v, "location.origin")+"/" || request.Header.Get("Cookie") != "" {
		v.t.Errorf("the request should name the site, and no more: %v", request.Header)
	}
}

func TestStreetsAreFetchedOnlyOnAClickAndByTheBoxAlone(t *testing.T) {
	t.Parallel()
	v, mock := visitWithMock(t)
	mock.willAnswer(answering(503, "", "Retry-After", "1"), answering(504, "", "Retry-After", "1"), answering(200, crossroads(pond+"]}")))
	v.drop(writeFile(t, "pupils.csv", "Student,Latitude,Longitude\nAna,5.00412,10.00037\nRui,5.00781,10.00409\nStray,48.1,11.5\nZero,0,0\nEva,5.001,10.004\nLia,5.004,10.007\n"))
	v.click("#get-streets")
	v.typeServer(mock.address)
	if got := v.frameText("#box"); got != "4.99, 9.99, 5.02, 10.02" {
		t.Errorf("the box is %s", got)
	}
	if got := v.frameText("#site-sent"); !strings.Contains(got, read[string](v, "location.origin")) {
		t.Errorf("the user is told %q", got)
	}
	mock.expectRequests(t, 0)

	read[string](v, `document.cookie = "kept=1"`)
	v.getStreets(mock)
	v.waitForText("[data-file='openstreetmap.json']", "2 street lines")
	// The water's colour is #b5d5ea.
	v.waitUntil(`((canvas) => canvas && new Uint32Array(canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer)
		.includes(0xffead5b5))($("[data-layer] canvas"))`)
	reply, err := new(solver.Session).Handle("street_query", []byte(`{"box": [9.99, 4.99, 10.02, 5.02]}`), nil)
	v.check(err)
	var want struct{ Query string }
	v.check(json.Unmarshal(reply.Body, &want))
	for _, request := range mock.expectRequests(t, 3) {
		form, err := url.ParseQuery(request.body)
		if err != nil || len(form) != 1 || form.Get("data") != want.Query || request.RequestURI != "/api/interpreter" {
			t.Errorf("%s was sent %s", request.RequestURI, request.body)
		}
		v.expectOnlyTheSiteIn(request)
	}
	mock.willAnswer()
	if read[bool](v, fmt.Sprintf(`await fetch(%q, {mode: "no-cors"}).then(() => true, () => false)`, mock.address)) {
		t.Error("the page itself reached the server")
	}
	mock.expectRequests(t, 0)

	v.click("#place-school")
	v.waitFor("#pick-bar")
	v.press(kb.Enter)
	v.waitFor("dialog:modal")
	v.press(kb.Escape)

	v.click("#open-streets")
	if got := v.frameText("#server"); got != "" {
		t.Errorf("after another server was chosen, the field starts with %s", got)
	}
	v.clickInFrame("#last-server")
	if got := v.frameText("#server"); got != mock.address {
		t.Errorf("the last server is %s", got)
	}
}

func TestAFailedDownloadSaysWhyAndAddsNothing(t *testing.T) {
	t.Parallel()
	v, mock := visitWithMock(t)
	v.drop(writeFile(t, "pupils.csv", "Student,Address\nAna,10 Mill Lane\n"))
	v.click("#get-streets")
	v.fill("#area-middle", "https://www.openstreetmap.org/#map=14/5.0040/10.0040")
	v.typeServer(mock.address)

	v.expectCount("#by-hand[open]", 0)
	busy := answering(504, "", "Retry-After", "1")
	for _, c := range []struct {
		code, says string
		answers    []http.HandlerFunc
	}{
		{"overpass_failed", `timed out in "query"`, []http.HandlerFunc{answering(200, crossroads(`],"remark":"runtime error: Query timed out in \"query\" at line 2."}`))}},
		{"import_server_cut_short", "broke off", []http.HandlerFunc{answering(200, crossroads(""))}},
		{"overpass_failed", "out of memory", []http.HandlerFunc{answering(200, "<html><p><strong>Error</strong>: runtime error: Query ran out of memory</p></html>")}},
		{"import_server_cut_short", "broke off", []http.HandlerFunc{answering(200, crossroads("]}"), "Content-Length", "9000")}},
		{"import_server_not_overpass", "sign in", []http.HandlerFunc{answering(200, "<html>Welcome to the guest network</html>")}},
		{"import_server_no_streets", "no streets", []http.HandlerFunc{answering(200, `{"version":0.6,"elements":[ ]}`)}},
		{"import_server_too_much", "200 MB", []http.HandlerFunc{answering(200, crossroads(""), "Content-Length", "300000000")}},
		{"import_server_refused", "400", []http.HandlerFunc{answering(400, "")}},
		{"import_server_unreachable", "127.0.0.1", []http.HandlerFunc{answering(307, "", "Location", "/elsewhere")}},
		{"import_server_unreachable", "by hand", []http.HandlerFunc{refusingUnreadably}},
		{"import_server_gave_up", "still too busy", []http.HandlerFunc{busy, busy, busy, busy}},
	} {
		mock.willAnswer(c.answers...)
		v.getStreets(mock)
		if got := v.frameText("#failure[data-code=" + c.code + "]"); !strings.Contains(got, c.says) {
			t.Errorf("%s says %q, which lacks %q", c.code, got, c.says)
		}
		mock.expectRequests(t, len(c.answers))
	}

	v.expectText("#by-hand[open]", "overpass turbo", "BBBike")

	hungUp := make(chan struct{})
	mock.willAnswer(func(w http.ResponseWriter, r *http.Request) {
		answering(200, crossroads(""), "Content-Type", "application/json")(w, r)
		_ = http.NewResponseController(w).Flush()
		<-r.Context().Done()
		close(hungUp)
	})
	v.getStreets(mock)
	v.frameText("#progress[data-stage=receiving]")
	v.clickInFrame("#go")
	select {
	case <-hungUp:
	case <-v.tab.Done():
		t.Fatal("Cancel did not end the request")
	}

	// Neither a shorter Retry-After nor Cancel shortens the pause after too many requests.
	mock.willAnswer(answering(429, "", "Retry-After", "1"))
	for range 2 {
		v.getStreets(mock)
		if got := v.frameText("#progress[data-stage=waiting]"); !regexp.MustCompile(`(?s)too many requests.*\d\d`).MatchString(got) {
			t.Errorf("while waiting, the page says %q", got)
		}
		v.clickInFrame("#go")
		v.frameText("#go.primary")
	}
	mock.expectRequests(t, 1)
	v.click("#leaf-back")
	v.expectCount("#files li", 1)
}

func TestATownIsFoundByItsName(t *testing.T) {
	t.Parallel()
	v, mock := visitWithMock(t)
	v.drop(writeFile(t, "pupils.csv", "Student,Address\nAna,10 Mill Lane\n"))
	v.click("#get-streets")
	v.clickInFrame("town summary")
	v.clickInFrame("town #server")
	v.pressWithControl("a")
	v.press(kb.Backspace + mock.address)
	if got := v.frameText("town #town-sent"); !strings.Contains(got, "go to 127.0.0.1") {
		t.Fatalf("the search would not go to the mock: %s", got)
	}
	mock.willAnswer(refusingUnreadably, answering(200, `{"features":[{"properties":{"name":"Nowhere"}},
		{"properties":{"name":"<b>Hill</b>","state":"Upland"},"geometry":{"coordinates":[10.004,5.004]}}]}`))
	v.clickInFrame("town #town")
	v.press("Hill")
	mock.expectRequests(t, 0)
	v.press(kb.Enter)
	v.frameText("town #town-failed")
	for range 2 {
		v.clickInFrame("town #find-town")
		if got := v.frameText("town #towns button"); got != "<b>Hill</b>, Upland" {
			t.Errorf("the town is %q", got)
		}
	}
	v.clickInFrame("town #towns button")
	if got := v.frameText("#box"); got != "4.95, 9.95, 5.05, 10.05" {
		t.Errorf("the box is %s", got)
	}
	for _, request := range mock.expectRequests(t, 2) {
		if v.expectOnlyTheSiteIn(request); request.URL.RawQuery != "q=Hill&limit=5&layer=city&layer=district&layer=locality&layer=county" {
			t.Errorf("the search was %s", request.URL)
		}
	}
}

func TestTheSingleFileOffersStreetsByHand(t *testing.T) {
	t.Parallel()
	v := visitSingleFile(t)
	v.click("#open-streets")
	v.fill("#area-middle", "5,004; 10,004")
	v.waitFor("#by-hand[open] #by-turbo")
	if query := read[string](v, `new URL($("#by-turbo").href).searchParams.get("Q")`); !strings.Contains(query, "(4.95,9.95,5.05,10.05)") {
		t.Errorf("the link asks for %s", query)
	}
	if area := read[string](v, `$("#by-bbbike").search`); area != "?sw_lng=9.95&sw_lat=4.95&ne_lng=10.05&ne_lat=5.05&format=osm.pbf" {
		t.Errorf("the link asks for %s", area)
	}
	v.expectCount("iframe", 0)
}
