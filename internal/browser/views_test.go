//go:build browser && !js

package browser

import (
	"fmt"
	"slices"
	"testing"
)

// cells reads a figure's table, which is folded away.
func (b *tab) cells(figure string) [][]string {
	b.Helper()
	return eval[[][]string](b, `[...document.querySelectorAll(%s)].map((row) => [...row.cells].map((cell) => cell.textContent))`, figure+" tbody tr")
}

func (b *tab) expectCell(figure string, row, column int, want string) {
	b.Helper()
	if cells := b.cells(figure); len(cells) <= row || cells[row][column] != want {
		b.Errorf("%s should have %q in row %d, column %d, but has %v", figure, want, row, column, cells)
	}
}

func (b *tab) follow(address, arrived string) {
	b.Helper()
	b.press(`#screen a[href="` + address + `"]`)
	b.until(`document.querySelector(%s)`, arrived)
	b.settle()
}

// inspectTeaching checks a screen on a phone and on a laptop, and that each of its terms has an entry.
func (b *tab) inspectTeaching(name string) {
	b.Helper()
	if missing := eval[[]string](b, `[...document.querySelectorAll(".term")].filter((term) => !term.popoverTargetElement).map((term) => term.textContent)`); len(missing) > 0 {
		b.Errorf("%s: the glossary lacks %v", name, missing)
	}
	for _, look := range []struct {
		width int64
		theme string
	}{{360, "dark"}, {1280, "light"}} {
		b.resize(look.width)
		b.theme(look.theme)
		if eval[bool](b, `document.documentElement.scrollWidth > innerWidth`) {
			b.Errorf("%s is wider than %d pixels", name, look.width)
		}
		b.shoot(fmt.Sprintf("%s-%d", name, look.width))
	}
}

func TestViewsOfABuiltSignal(t *testing.T) {
	b := openApp(t, "#/views")
	b.expect("#source", "Simulated")
	for _, method := range []string{"dwt", "ewt", "fewt", "emd", "eemd", "ceemdan"} {
		b.expectPresent("#components-" + method + " svg")
	}
	b.choose("#knob-tone3-hz", "60")
	for _, method := range []string{"emd", "eemd", "ceemdan"} {
		b.expectCell("#components-"+method, 0, 1, "60")
	}
	b.inspectTeaching("views-components")

	b.follow("#/views/spectra", "#spectra-ewt")
	b.expectCell("#spectra-ewt", 1, 3, "41")
	b.expectCell("#spectra-dwt", 0, 3, "16")
	b.inspectTeaching("views-spectra")

	b.follow("#/views/sifting", "#sifting")
	b.click("#sift-next")
	b.expect("#sifting h2", "IMF 1, sift 2 of 10")
	b.inspectTeaching("views-sifting")
	b.choose("#knob-step", "19")
	b.expect("#sifted h2", "IMF 2 is finished")

	b.follow("#/views/hilbert", "#hilbert-ceemdan")
	b.choose("#views-preset", "A chirp on a tone")
	b.inspectTeaching("views-hilbert")

	b.choose("#views-preset", "Alpha in noise")
	b.follow("#/views/features", "#distribution")
	b.inspectTeaching("views-features")
	b.click(`#separations [data-arg="d2"][value="kurtosis"]`)
	b.expect("#distribution h2", "Kurtosis of D2")

	b.choose("#views-preset", "Noise alone")
	b.choose("#knob-noise", "0")
	b.follow("#/views/sifting", "#window")
	b.expect("#shown", "nothing to sift")
}

func TestViewsOfARecording(t *testing.T) {
	b := openApp(t, "#/views")
	b.follow("#/views/components?example=five-tasks", "#views-channel")
	b.choose("#views-recording", "1")
	b.choose("#views-channel", "2")
	b.choose("#knob-window", "30")
	b.expect("#window h2", "simulated-2.edf")
	b.expectPresent("#components-ceemdan svg")
	b.inspectTeaching("views-recording")

	b.follow("#/views/features", "#distribution")
	b.choose("#views-view", "emd")
	b.expect("#distribution", "RMS of IMF 1", "Subject 2", "400 windows")
	if classes := b.cells("#distribution"); len(classes) != 5 {
		t.Errorf("five classes gave %v", classes)
	}
	b.inspectTeaching("views-classes")
	b.choose("#views-recording", "-1")
	b.expect("#distribution", "Simulated windows")
}

// BenchmarkViewsSlider times a slider's move until the frame that shows its new components, in frames of 1/60 s.
func BenchmarkViewsSlider(bench *testing.B) {
	const warmUp, moves, frame = 20, 60, 1000.0 / 60
	b := openApp(bench, "#/views")
	var times []float64
	for bench.Loop() {
		times = append(times, eval[[]float64](b, `(async () => {
			const slider = document.getElementById("knob-tone2-hz"), times = [];
			const drawn = () => document.querySelector("#components-emd path").getAttribute("d");
			for (let move = 0; move < %s; move++) {
				// A real input arrives at the start of a frame, or between frames.
				await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
				const before = drawn(), start = performance.now();
				await new Promise((resolve) => {
					const watcher = new MutationObserver(() => drawn() !== before && resolve(watcher.disconnect()));
					watcher.observe(document.getElementById("shown"), {subtree: true, attributes: true, childList: true});
					slider.value = slider.valueAsNumber < 45 ? slider.valueAsNumber + 1 : 12;
					slider.dispatchEvent(new Event("input", {bubbles: true}));
				});
				await new Promise((resolve) => setTimeout(resolve));
				times.push(performance.now() - start);
			}
			return times;
		})()`, warmUp+moves)[warmUp:]...)
	}
	slices.Sort(times)
	bench.ReportMetric(times[len(times)/2]/frame, "frames-median")
	bench.ReportMetric(times[len(times)*9/10]/frame, "frames-p90")
}
