// Package model holds what Schoolrun plans with and what it produces: schools, pupils, stops,
// buses, rules and plans. They are plain values with units in their names. Points are
// longitude and latitude on WGS 84.
package model
