package days

// T holds the parameters under trial.
var T = struct{ Day, Every, Most, Its, Drain, Step, Half, Slope, Temp, A, B, C, D, E, F float64 }{
	Day: 40000, Every: 4, Most: 24, Its: 5, Drain: 0.5, Step: 0.5, Half: 2}

// Tune is under trial.
func (c *Chainer) Tune(progress float64) { c.progress = progress }
