"""web.py PROGRAM EXECUTABLE: gives URLs of servers of its own to a program that reads one.

Prints what happens for each, if the JIT and the executable agree. Writes to the working directory.
"""
import gzip
import os
import socket
import ssl
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

HOST = "127.0.0.1"
PAGE = "Größe\r\nend".encode()
REDIRECTS = {
    "/moved": "/page",
    "/loop": "/loop",
    "/to-file": Path("private.txt").resolve().as_uri(),
}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        if self.path == "/page":
            self.reply(200, {"Content-Length": len(PAGE)}, PAGE)
        elif self.path == "/gzip":
            self.reply(200, {"Content-Encoding": "gzip"}, gzip.compress(PAGE))
        elif self.path == "/inflating":
            self.reply(200, {"Content-Encoding": "gzip"}, gzip.compress(bytes(65 << 20), 1))
        elif self.path in REDIRECTS:
            self.reply(302, {"Location": REDIRECTS[self.path]}, b"elsewhere")
        elif self.path == "/cut":
            self.reply(200, {"Content-Length": 1000}, PAGE)
        elif self.path == "/announced":
            self.reply(200, {"Content-Length": 1 << 40}, PAGE)
        elif self.path == "/unannounced":
            self.reply(200, {}, bytes((64 << 20) + 1))
        else:
            self.reply(404, {}, b"no such page")

    def reply(self, status, headers, body):
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


def serve(scheme):
    server = ThreadingHTTPServer((HOST, 0), Handler)
    if scheme == "https":
        subprocess.run(
            "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -noenc -days 1"
            f" -subj /CN=test -addext subjectAltName=IP:{HOST}"
            " -keyout key.pem -out cert.pem".split(),
            check=True, capture_output=True,
        )
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain("cert.pem", "key.pem")
        server.socket = context.wrap_socket(server.socket, server_side=True)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    return f"{scheme}://{HOST}:{server.server_port}"


def closed_port():
    with socket.socket() as listener:
        listener.bind((HOST, 0))
        return listener.getsockname()[1]


def report(title, url, **variables):
    program, executable = sys.argv[1:]
    environment = {
        name: value for name, value in os.environ.items()
        if not name.lower().endswith("_proxy") and name != "SSL_CERT_FILE"
    }
    outcomes = set()
    for command in ["stacc", "-O0", program], ["stacc", program], [executable]:
        result = subprocess.run(
            command, input=url.encode(), env=environment | variables, capture_output=True
        )
        outcomes.add((result.returncode, result.stdout, result.stderr.decode().partition("\n")[0]))
    if len(outcomes) > 1:
        sys.exit(f"{title}: the modes differ: {outcomes}")
    status, output, error = outcomes.pop()
    print(f"{title}: status {status}, {'the page' if output == PAGE else repr(output)} {error}")


def main():
    Path("private.txt").write_text("private")
    plain, secure = serve("http"), serve("https")
    for path in "page moved missing cut loop to-file announced unannounced".split():
        report(path, f"{plain}/{path}")
    report("gzip", f"{plain.upper()}/gzip")
    report("inflating", f"{plain}/inflating")
    report("refused", f"http://{HOST}:{closed_port()}/")
    report("untrusted", f"{secure}/page")
    report("trusted", f"{secure}/page", SSL_CERT_FILE="cert.pem")


if __name__ == "__main__":
    main()
