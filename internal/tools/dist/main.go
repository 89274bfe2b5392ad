// Dist packs a release into dist/: the static site, the single file, and a program for each system.
// Run it from the project's top folder, once the site is built.
package main

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"log"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

const noticesName = "THIRD-PARTY-NOTICES.txt"

// files are contents by their path.
type files map[string][]byte

func main() {
	log.SetFlags(0)
	credits := notices()
	site := readTree(filepath.Join("internal", "site", "dist"))
	site[noticesName] = credits
	release := files{"mindprism.html": read("bin", "mindprism.html"), noticesName: credits, "mindprism-site.zip": site.zipped("mindprism-site")}
	for _, target := range []string{"linux-amd64", "linux-arm64", "darwin-amd64", "darwin-arm64", "windows-amd64"} {
		log.Print("Building for ", target)
		name, program := compile(target)
		contents := files{name: program, noticesName: credits, "README.md": read("README.md")}
		for path, page := range readTree("docs") {
			contents["docs/"+path] = page
		}
		stem := "mindprism-" + strings.Replace(target, "darwin", "macos", 1)
		release[stem+".zip"] = contents.zipped(stem)
	}
	var sums bytes.Buffer
	for _, name := range slices.Sorted(maps.Keys(release)) {
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(release[name]), name)
	}
	release["SHA256SUMS"] = sums.Bytes()
	must(os.RemoveAll("dist"))
	must(os.Mkdir("dist", 0o777))
	for name, data := range release {
		must(os.WriteFile(filepath.Join("dist", name), data, 0o666))
	}
}

func must(err error) {
	if err != nil {
		log.Fatal("dist: ", err)
	}
}

func read(parts ...string) []byte {
	data, err := os.ReadFile(filepath.Join(parts...))
	must(err)
	return data
}

func readTree(folder string) files {
	tree := files{}
	must(fs.WalkDir(os.DirFS(folder), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") {
			tree[path] = read(folder, path)
		}
		return err
	}))
	return tree
}

// goTool runs the go command for a target such as "linux-amd64".
func goTool(target string, args ...string) string {
	system, architecture, _ := strings.Cut(target, "-")
	command := exec.Command("go", args...)
	command.Env, command.Stderr = append(os.Environ(), "GOOS="+system, "GOARCH="+architecture, "CGO_ENABLED=0"), os.Stderr
	out, err := command.Output()
	must(err)
	return strings.TrimSpace(string(out))
}

func compile(target string) (name string, program []byte) {
	name = "mindprism" + goTool(target, "env", "GOEXE")
	path := filepath.Join(".build", target, name)
	goTool(target, "build", "-trimpath", "-ldflags=-s -w", "-o", path, "./cmd/mindprism")
	return name, read(path)
}

// zipped packs the files under one folder, with no dates, so that the same build gives the same checksum.
func (f files) zipped(folder string) []byte {
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	for _, name := range slices.Sorted(maps.Keys(f)) {
		header := &zip.FileHeader{Name: folder + "/" + name, Method: zip.Deflate}
		if header.SetMode(0o644); strings.TrimSuffix(name, ".exe") == "mindprism" {
			header.SetMode(0o755)
		}
		member, err := w.CreateHeader(header)
		must(err)
		_, err = member.Write(f[name])
		must(err)
	}
	must(w.Close())
	return packed.Bytes()
}
