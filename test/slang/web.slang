// `read` of a URL, from servers that the test starts on loopback.
"" ask read prin

// RUN: rm -rf %t && mkdir %t && cd %t && %staccc %s -o fetch
// RUN: %python %S/Inputs/web.py %s ./fetch | FileCheck %s
// CHECK:      page: status 0, the page
// CHECK-NEXT: moved: status 0, the page
// CHECK-NEXT: missing: status 1, b'' {{.*}}:2:8: error: `read` cannot read "http://{{.*}}/missing": {{.*}}404
// CHECK-NEXT: cut: status 1, b'' {{.*}} cannot read {{.*}} bytes
// CHECK-NEXT: loop: status 1, b'' {{.*}} cannot read {{.*}} redirects
// CHECK-NEXT: to-file: status 1, b'' {{.*}} cannot read {{.*}} "file"
// CHECK-NEXT: announced: status 1, b'' {{.*}} cannot read {{.*}}: it is larger than 64 MiB
// CHECK-NEXT: unannounced: status 1, b'' {{.*}} cannot read {{.*}}: it is larger than 64 MiB
// CHECK-NEXT: gzip: status 0, the page
// CHECK-NEXT: inflating: status 1, b'' {{.*}} cannot read {{.*}}: it is larger than 64 MiB
// CHECK-NEXT: refused: status 1, b'' {{.*}} cannot read {{.*}} connect
// CHECK-NEXT: untrusted: status 1, b'' {{.*}} cannot read {{.*}} certificate
// CHECK-NEXT: trusted: status 0, the page
