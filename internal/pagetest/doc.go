// Package pagetest tests the page as a user meets it: the built site in Chromium, with real clicks,
// keys and drops. Every test also fails on a console error or a request to another origin.
// One short test runs in Firefox and WebKit.
package pagetest
