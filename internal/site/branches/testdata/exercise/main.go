// Exercise prints the results of every kind of jump and resumption.
package main

import (
	"iter"
	"runtime"
)

// grow makes the stack grow while loops are under way in its callers.
func grow(depth int) (sum int) {
	var frame [40]int
	for i := range frame {
		frame[i] = depth + i
		if i == 20 && depth > 0 {
			sum += grow(depth - 1)
		}
	}
	return sum + frame[depth%len(frame)]
}

func nested(seed int, pause func()) int {
outer:
	for i := range 30 {
		for j := i; j > 0; j-- {
			for k := 0; k < j; k++ {
				switch seed = (seed*31 + k) % 1009; seed % 17 {
				case 0:
					continue outer
				case 1, 2:
					pause()
				case 3:
					k++
					fallthrough
				case 4:
					seed += j
				}
			}
		}
	}
	return seed
}

// tangled has loops with more than one way in.
func tangled(n int, pause func()) (steps int) {
	if n%3 == 1 {
		goto second
	} else if n%3 == 2 {
		goto third
	}
first:
	steps++
	pause()
second:
	if n--; n%5 == 0 {
		goto first
	}
third:
	steps = steps*3%1001 + n
	if n > 0 && steps%2 == 0 {
		goto first
	} else if n > 0 {
		goto second
	}
	return steps
}

func recovered(n int) (result int) {
	defer func() {
		if recover() != nil {
			result = -result
		}
	}()
	var missing *int
	for result = 1; result < 9; result++ {
		switch n - result {
		case 10:
			panic("on purpose")
		case 20:
			result += *missing
		case 30:
			result += make([]int, result)[n]
		}
	}
	return result
}

func deferredInLoop() (sum int) {
	for i := range 50 {
		defer func() { _ = recover(); sum += recovered(i) * i }()
	}
	panic("on purpose")
}

// pausedInPanic is suspended above frames that never return, and then resumes below them.
func pausedInPanic(n int) (result int) {
	defer func() {
		runtime.Gosched()
		result += grow(300)
		if recover() != nil {
			result++
		}
	}()
	for i := range n {
		result += make([]int, 3)[i] + i
	}
	return result
}

// ranged switches between coroutines, and defers from the body of a loop over a function.
func ranged() (sum int) {
	squares := func(yield func(int) bool) {
		for i := 0; yield(i * i); i++ {
			runtime.Gosched()
		}
	}
	next, stop := iter.Pull(squares)
	defer stop()
	for square := range squares {
		other, _ := next()
		defer func() { _ = recover(); sum += square + other }()
		sum += 100 / (81 - square)
	}
	return -1
}

func exited(results chan int) {
	steps := 0
	defer func() { results <- steps }()
	for ; ; steps++ {
		if steps == 7 {
			runtime.Goexit()
		}
	}
}

// lineOfPanic tells apart calls that panic in the same way, by their return addresses.
func lineOfPanic(n int, numbers []int, pointers [3]*int) (line int) {
	defer func() {
		_ = recover()
		for skip := 1; ; skip++ {
			if pc, _, at, _ := runtime.Caller(skip); runtime.FuncForPC(pc).Name() == "main.lineOfPanic" {
				line = at
				return
			}
		}
	}()
	sum := 0
	for i := range 2 {
		sum += numbers[n+i]
		sum += numbers[2*n]
		sum += numbers[4*n]
		sum += *pointers[n]
		sum += *pointers[n+1]
	}
	return sum
}

type link struct{ next *link }

func collected() (length int) {
	var list *link
	for i := range 200_000 {
		if list = (&link{list}); i%70_000 == 0 {
			runtime.GC()
		}
	}
	for ; list != nil; list = list.next {
		length++
	}
	return length
}

func main() {
	var results [6]chan int
	for i := range results {
		results[i] = make(chan int)
		go func() {
			results[i] <- nested(i, runtime.Gosched)
			results[i] <- tangled(100+i, runtime.Gosched)
			results[i] <- grow(2000 + i)
			results[i] <- pausedInPanic(i) + ranged()
			exited(results[i])
		}()
	}
	for n := range 9 {
		println(lineOfPanic(n, make([]int, 8), [3]*int{new(int)}))
	}
	println(collected(), deferredInLoop())
	for _, result := range results {
		println(<-result, <-result, <-result, <-result, <-result)
	}
}
