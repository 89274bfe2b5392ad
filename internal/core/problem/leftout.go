package problem

// NotLoaded is the code with which a build tagged "slim" asks for the full one. The slim build is the page's first
// download, and leaves out what few visitors need.
const NotLoaded = "not-loaded"

// LeftOut ends the job of a slim build that reaches a missing part. It panics, so that no caller can take it for a
// fault in one file and carry on; the job's runner recovers it.
func LeftOut() error {
	panic(New(NotLoaded, "this needs a part of Mindprism that is a separate download, which failed").
		Fix("Connect to the network, reload the page and try again."))
}
