// libcurl is not needed to read a file. A static executable reads files too.
// UNSUPPORTED: sanitize
"" ask read 10 trunc print
// CHECK: // libcurl

// RUN: %staccc %s -o %t && echo %s | LD_DEBUG=files %t 2>%t.loads | FileCheck %s
// RUN: FileCheck %s --input-file %t.loads --check-prefix LOADS --implicit-check-not libcurl
// LOADS: libc.so

// RUN: %staccc --static %s -o %t 2>&1 | count 0
// RUN: echo %s | %t | FileCheck %s
// This URL has no host, and so names nothing.
// RUN: echo http:// | not %t 2>&1 | FileCheck %s --check-prefix STATIC
// STATIC: error: `read` cannot read "http://": a static executable cannot load libcurl

// A Stacc executable has nothing of the other four languages.
// RUN: llvm-nm %t | grep stacc_slang_read
// RUN: %staccc %root/examples/csv-summary.stacc -o %t && llvm-nm %t | not grep -Ei 'slang|sofun|zorth|stacklang|curl'
