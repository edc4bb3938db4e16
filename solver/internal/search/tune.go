package search

// T holds the parameters under trial.
var T = struct {
	LongestString, MeanRemoved, AllGaps, Noise, Hot, Cold, HotAt, HotPow, Warm, Outer, Polish float64
	ChoiceRuin, Tolerance, Bias, Soft, SoftRate, SoftMax, Absence, X, Y                       float64
	Split, SplitGrow, Blink, EasyFirst, Whole, Shake, Cross, Far                              uint32
	ORandom, OBulk, OFar, ONear                                                               int32
	Gaps, Near                                                                                      int
}{
	LongestString: 10, MeanRemoved: 10, AllGaps: 60, Noise: 0.5, Hot: 1, Cold: 0.03, HotAt: 10000, HotPow: 0.3, Warm: 0.5, Outer: 0.4, Polish: 2,
	ChoiceRuin: 0.6, Tolerance: 1, Bias: 0.1, Soft: 0, SoftRate: 0.01, SoftMax: 0.2, Absence: 0.5,
	Split: 512, SplitGrow: 1014, Blink: 10, EasyFirst: 512, Whole: 512, Shake: 60, Cross: 0,
	ORandom: 4, OBulk: 4, OFar: 2, ONear: 1, Gaps: 16, Near: 16, X: 1, Far: 20,
}
