// Dist builds the release archives and their checksums; `make dist` runs it from the
// top of the repository. The same source, version and Go toolchain give the same bytes,
// so it must put no time, owner or path of the build into them.
package main
