package search

// T holds the parameters under trial.
var T = struct {
	LongestString, MeanRemoved, AllGaps, Noise, Hot, Cold, HotAt, HotPow, Warm, Outer, Polish                                              float64
	ChoiceRuin, Tolerance, Bias, Soft, SoftRate, SoftMax, Absence, X, Y, Steps, Blend, Red, Over, Pool, Debug, Cycle, Effort, Last, MaxHot float64
	Split, SplitGrow, Blink, EasyFirst, Whole, Shake, Cross, Skip, Far                                                                     uint32
	ORandom, OBulk, OFar, ONear                                                                                                            int32
	Gaps, Near                                                                                                                             int
}{
	LongestString: 10, MeanRemoved: 10, AllGaps: 100, Noise: 0.5, Hot: 1.7, Cold: 0.03, HotAt: 1500, Y: 4, Steps: 400, Blend: 0.2, Red: 1, Over: 0.3, HotPow: 0.3, Warm: 0.5, Outer: 0.4, Polish: 2,
	ChoiceRuin: 0.6, Tolerance: 1, Bias: 0.3, Soft: 0.4, SoftRate: 0.01, SoftMax: 0.2, Absence: 0.5,
	Split: 512, SplitGrow: 1014, Blink: 10, EasyFirst: 600, Whole: 512, Shake: 120, Cross: 20,
	ORandom: 4, OBulk: 4, OFar: 2, ONear: 1, Gaps: 16, Near: 16, Pool: 0.3, Cycle: 1000, Effort: 10, Last: 0.15, MaxHot: 2, X: 1, Far: 20, Skip: 500,
}
