package scenario

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"testing"
	"testing/fstest"
)

// dataSet is a simulated BIDS data set of two subjects and two sessions, with one bad channel and one broken file.
func dataSet(t *testing.T) fstest.MapFS {
	files := fstest.MapFS{
		"dataset_description.json":         {Data: []byte("{}")},
		"README":                           {Data: []byte("Simulated.")},
		".git/index":                       {Data: []byte("x")},
		"sub-09/eeg/sub-09_task-x_eeg.edf": {},
		"sub-02/ses-1/eeg/sub-02_ses-1_channels.tsv":   {Data: []byte("name\ttype\tstatus\nC3\tEEG\tgood\nC4\tEEG\tgood\nT7\tEEG\tbad\n")},
		"derivatives/sub-01/eeg/sub-01_task-x_eeg.edf": {Data: encode(t, brief(9))},
	}
	for i := range 4 {
		c, events := brief(uint64(i)), "onset\tduration\ttrial_type\n"
		for _, event := range c.Events {
			events += fmt.Sprintf("%g\t%g\ttask-%s\n", event.Onset, event.Duration, event.Label)
		}
		stem := fmt.Sprintf("sub-0%d/ses-%d/eeg/sub-0%[1]d_ses-%[2]d_task-x_", 1+i/2, 1+i%2)
		files[stem+"eeg.edf"], files[stem+"events.tsv"] = &fstest.MapFile{Data: encode(t, c)}, &fstest.MapFile{Data: []byte(events)}
	}
	return files
}

func asFolder(t *testing.T, files fstest.MapFS) string {
	folder := t.TempDir()
	must(t, os.CopyFS(folder, files))
	return folder
}

func asZip(t *testing.T, files fstest.MapFS) string {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	must(t, archive.AddFS(files))
	must(t, archive.Close())
	return write(t, "data.zip", packed.Bytes())
}

func TestAFolderOrArchiveIsItsRecordings(t *testing.T) {
	files := dataSet(t)
	for _, input := range []string{asFolder(t, files), asZip(t, files)} {
		flags := []string{"--split", "session", "--views", "hjorth"}
		r := resultOf(t, append([]string{"run", input}, flags...)...)
		warns(t, r, "bad-channel", "unread-file")
		got := fmt.Sprint(r.Subjects(), r.Study.Channels, r.Results[0].Classes, r.Results[0].Folds, len(r.Data))
		if got != "[01 02] [C3 C4] [task-a task-b] 2 4" || r.Data[0].SHA256 != fmt.Sprintf("%x", sha256.Sum256(encode(t, brief(0)))) {
			t.Errorf("%s gives %s, and first %+v", input, got, r.Data[0])
		}
		first := shard(t, input, "01", flags...)
		contains(t, succeed(t, "merge", first), "no result for subject 02")
		if succeed(t, "merge", first, shard(t, input, "02", flags...)) != succeed(t, append([]string{"run", input, "--json"}, flags...)...) {
			t.Errorf("%s: the merged file differs", input)
		}
		if rows := rowsOf(t, succeed(t, "features", input, "--views", "hjorth", "--channels", "T7")); len(rows) != 129 || rows[128][1] != "02" {
			t.Errorf("%d rows of features", len(rows))
		}
		var inspected []struct{ File, Subject, Session string }
		must(t, json.Unmarshal([]byte(succeed(t, "inspect", input, "--json")), &inspected))
		if len(inspected) != 4 || inspected[3].Subject != "02" || inspected[3].Session != "2" || inspected[3].File != r.Data[3].File {
			t.Errorf("inspect gives %v", inspected)
		}
		contains(t, succeed(t, "inspect", input), "T7 is marked as bad")
	}
}

func TestClassesComeFromFoldersOrFromTasks(t *testing.T) {
	of := func(seed uint64, name string) fstest.MapFS {
		c := brief(seed)
		c.Events = nil
		return fstest.MapFS{name: {Data: encode(t, c)}}
	}
	rest, sums := asFolder(t, of(1, "sub-7_task-rest_eeg.edf")), asZip(t, of(2, "sub-7_task-sums_eeg.edf"))
	for want, inputs := range map[string][]string{"rest / sums": {rest, sums}, "x / y": {"x=" + rest, "y=" + sums}} {
		if entry := resultOf(t, "run", inputs[0], inputs[1], "--views", "hjorth").Results[0]; entry.Name() != want || entry.Subject != "7" {
			t.Errorf("subject %s has %s, want %s", entry.Subject, entry.Name(), want)
		}
	}
	broken := asFolder(t, fstest.MapFS{"none.edf": {}})
	refuse(t, "none.edf: the file is empty", "run", broken)
	refuse(t, "none.edf: the file is empty", "inspect", broken)
}
