package pagetest

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"sync"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"example.com/schoolrun/internal/browser"
	"example.com/schoolrun/solver"
)

// overpass is a mock of a street server, on loopback.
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
		w.Header().Set("Access-Control-Allow-Origin", "*")
		w.Header().Set("Access-Control-Expose-Headers", "Retry-After")
		answer(w, r)
	}))
	t.Cleanup(server.Close)
	mock.address = server.URL + "/api/interpreter"
	return mock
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

// The frame has no origin, so the test reads it through a script of its own on either side.
const readFrames = `addEventListener("message", ({ data, ports }) => {
		if (!data.selector) return;
		const element = document.querySelector(data.selector);
		const { x, y, width, height } = element?.getBoundingClientRect() ?? {};
		ports[0].postMessage(element && { text: element.value || element.innerText, x: x + width / 2, y: y + height / 2, fits: innerHeight >= document.getElementById("download").offsetHeight });
	});
	window.inFrame = (selector) => new Promise((resolve) => {
		const { port1, port2 } = new MessageChannel();
		port1.onmessage = ({ data }) => resolve(data);
		setTimeout(resolve, 2000);
		document.getElementById("street-frame")?.contentWindow.postMessage({ selector }, "*", [port2]);
	});`

// visitWithMock opens the page in a browser that can find no host but loopback. Refusals by the
// mock are errors in the console, so that is not watched.
func visitWithMock(t *testing.T) (*visitor, *overpass) {
	t.Helper()
	mock, site := newOverpass(t), browser.SiteURL(t)
	tab, cancel := context.WithTimeout(browser.ForTest(t,
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"), chromedp.Flag("no-proxy-server", true),
		chromedp.Flag("disable-site-isolation-trials", true),
	), 3*patience)
	t.Cleanup(cancel)
	v := &visitor{t, tab}
	v.do(chromedp.EmulateViewport(1280, 1200))
	speaking("en-GB")(v)
	withScript(readFrames)(v)
	v.do(chromedp.Navigate(site))
	v.waitFor("#choose-files")
	return v, mock
}

func (v *visitor) frameText(selector string) string {
	v.t.Helper()
	v.waitUntil(fmt.Sprintf("(await inFrame(%q))?.fits", selector))
	return read[string](v, fmt.Sprintf("(await inFrame(%q)).text", selector))
}

func (v *visitor) clickInFrame(selector string) {
	v.t.Helper()
	v.frameText(selector)
	at := read[[2]float64](v, fmt.Sprintf(`((inner, outer) => [outer.x + inner.x, outer.y + inner.y])(
		await inFrame(%q), $("#street-frame").getBoundingClientRect())`, selector))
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

func TestStreetsAreFetchedOnlyOnAClickAndByTheBoxAlone(t *testing.T) {
	t.Parallel()
	v, mock := visitWithMock(t)
	mock.willAnswer(answering(429, "", "Retry-After", "1"), answering(504, "", "Retry-After", "1"), answering(200, crossroads(pond+"]}")))
	v.drop(writeFile(t, "pupils.csv", "Student,Latitude,Longitude\nAna,5.00412,10.00037\nRui,5.00781,10.00409\nStray,48.1,11.5\nZero,0,0\nEva,5.001,10.004\nLia,5.004,10.007\n"))
	v.click("#get-streets")
	v.typeServer(mock.address)
	if got := v.frameText("#box"); got != "4.99, 9.99, 5.02, 10.02" {
		t.Errorf("the box is %s", got)
	}
	mock.expectRequests(t, 0)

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
		if header := request.Header; header.Get("Origin") != "null" || header.Get("Referer")+header.Get("Cookie") != "" {
			t.Errorf("the request tells more than the box: %v", header)
		}
	}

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
		{"import_server_gave_up", "still too busy", []http.HandlerFunc{busy, busy, busy, busy}},
	} {
		mock.willAnswer(c.answers...)
		v.getStreets(mock)
		if got := v.frameText("#failure[data-code=" + c.code + "]"); !strings.Contains(got, c.says) {
			t.Errorf("%s says %q, which lacks %q", c.code, got, c.says)
		}
		mock.expectRequests(t, len(c.answers))
	}

	mock.willAnswer(answering(429, ""))
	v.getStreets(mock)
	if got := v.frameText("#progress[data-stage=waiting]"); !strings.Contains(got, "too many requests") {
		t.Errorf("while waiting, the page says %q", got)
	}
	v.clickInFrame("#go")
	v.frameText("#go.primary")
	mock.expectRequests(t, 1)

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
	v.click("#leaf-back")
	v.expectCount("#files li", 1)
}

func TestTheSingleFileOffersStreetsAsALink(t *testing.T) {
	t.Parallel()
	v := visitSingleFile(t)
	v.click("#open-streets")
	v.fill("#area-middle", "5,004; 10,004")
	v.waitFor("#street-link")
	if query := read[string](v, `new URL($("#street-link").href).searchParams.get("data")`); !strings.Contains(query, "(4.95,9.95,5.05,10.05)") {
		t.Errorf("the link asks for %s", query)
	}
	v.expectCount("iframe", 0)
}
