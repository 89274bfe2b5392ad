// Buildsite assembles the static site, and the single file that holds all of it. Run it from the project's top folder.
package main

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"
)

// site is files by their path.
type site map[string][]byte

func main() {
	wasm := flag.String("wasm", "", "the compiled program")
	runtime := flag.String("runtime", "", "the wasm_exec.js of the Go that compiled it")
	bundles := flag.String("bundles", "", "the folder of bundled scripts")
	out := flag.String("out", "", "the folder to fill")
	single := flag.String("single", "", "where to write the single file, if anywhere")
	download := flag.String("download", "", "only download the examples' public files, from this address into data/")
	flag.Parse()
	log.SetFlags(0)
	var err error
	if *download != "" {
		err = downloadSources(*download, "data", sourceSums())
	} else {
		err = build(*wasm, *runtime, *bundles, *out, *single)
	}
	if err != nil {
		log.Fatal("buildsite: ", err)
	}
}

// inputs reads files, and keeps the first error for one check at the end.
type inputs struct{ err error }

func (in *inputs) read(parts ...string) string {
	data, err := os.ReadFile(filepath.Join(parts...))
	if in.err == nil {
		in.err = err
	}
	return string(data)
}

func build(wasm, runtime, bundles, out, single string) error {
	var in inputs
	goRuntime := in.read(runtime)
	p := page{
		template: in.read("web", "index.html"), icon: in.read("web", "icon.svg"),
		script: goRuntime + in.read("web", "node_modules", "idiomorph", "dist", "idiomorph.min.js") + ";\n" + in.read(bundles, "page.js"),
		config: config{Worker: goRuntime + in.read(bundles, "worker.js"), Examples: []string{}},
	}
	program, manifest, serviceWorker := compress(in.read(wasm)), in.read("web", "manifest.webmanifest"), in.read(bundles, "service-worker.js")
	if in.err != nil {
		return in.err
	}
	p.config.Program, p.config.ProgramBytes = hashedName("mindprism", ".wasm.gzip", program), len(program)
	// These are the files that the program asks for, and so those that the single file must hold.
	files := site{p.config.Program: program}
	var err error
	if p.config.Examples, err = addExamples(files, dataFolders()); err != nil {
		return err
	}
	if err := addLessons(files); err != nil {
		return err
	}
	if single != "" {
		if err := p.writeSingle(single, files); err != nil {
			return err
		}
	}
	if err := p.addHosted(files); err != nil {
		return err
	}
	files["icon.svg"], files["manifest.webmanifest"] = []byte(p.icon), []byte(manifest)
	files["offline.js"] = offlineScript(files, serviceWorker)
	return files.write(out)
}

func compress(data string) []byte {
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.BestCompression) // The level is valid, and a buffer does not fail.
	_, _ = w.Write([]byte(data))
	_ = w.Close()
	return packed.Bytes()
}

// hashedName changes with the content, so that no cache can mix two versions.
func hashedName(stem, extension string, data []byte) string {
	return fmt.Sprintf("%s-%.6x%s", stem, sha256.Sum256(data), extension)
}

func integrity(data []byte) string {
	sum := sha256.Sum256(data)
	return "sha256-" + base64.StdEncoding.EncodeToString(sum[:])
}

func offlineScript(files site, source string) []byte {
	hashes := map[string]string{}
	for name, data := range files {
		if !strings.HasPrefix(name, "examples/") {
			hashes[strings.Replace(name, "index.html", "./", 1)] = integrity(data)
		}
	}
	listed, _ := json.Marshal(hashes) // Strings cannot fail.
	return fmt.Appendf(nil, "globalThis.mindprismSite = {version: \"%.6x\", files: %s};\n%s", sha256.Sum256(listed), listed, source)
}

// write replaces what the folder holds, but for hidden files.
func (s site) write(folder string) error {
	old, _ := filepath.Glob(filepath.Join(folder, "[^.]*")) // The pattern is valid.
	for _, path := range old {
		if err := os.RemoveAll(path); err != nil {
			return err
		}
	}
	for name, data := range s {
		if err := writeFile(filepath.Join(folder, name), data); err != nil {
			return err
		}
	}
	return nil
}

func writeFile(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return os.WriteFile(path, data, 0o666)
}
