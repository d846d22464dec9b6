#!/usr/bin/env python3
"""A loopback web server that can misbehave: server.py FOLDER PORT-FILE LOG [CERTIFICATE KEY]

The first part of a path may name a fault: /FAULT/file. It is also a proxy, for loopback only.
"""

import http.server
import os
import select
import socket
import ssl
import sys
import threading
import urllib.parse

FAULTS = {"cut", "cut-once", "busy-once", "hang", "hang-halfway-once", "no-ranges", "endless"}
folder, port_file, log_file = sys.argv[1:4]
seen = set()


class Handler(http.server.BaseHTTPRequestHandler):
    def log_message(self, *_):
        pass

    def note(self):
        with open(log_file, "a", encoding="utf-8") as log:
            print(self.command, self.path, self.headers.get("Range", "-"),
                  self.headers.get("Authorization", "-"), file=log)

    def do_CONNECT(self):
        self.note()
        host, port = self.path.split(":")
        if host != "127.0.0.1":
            return self.send_error(403)
        with socket.create_connection((host, int(port))) as upstream:
            self.send_response(200)
            self.end_headers()
            other = {self.connection: upstream, upstream: self.connection}
            while True:
                ready = select.select(list(other), [], [])[0][0]
                if not (data := ready.recv(65536)):
                    return
                other[ready].sendall(data)

    def do_GET(self):
        self.note()
        parts = urllib.parse.unquote(urllib.parse.urlsplit(self.path).path).strip("/").split("/")
        fault = parts.pop(0) if parts[0] in FAULTS else ""
        if fault.endswith("-once"):
            fault = "" if self.path in seen else fault[:-5]
            seen.add(self.path)
        file = os.path.join(folder, *parts)
        if fault == "hang":
            threading.Event().wait(600)
        if fault == "busy" or not os.path.isfile(file):
            return self.send_error(503 if fault == "busy" else 404)
        with open(file, "rb") as source:
            data = source.read()
        start = 0
        if "Range" in self.headers and fault not in ("no-ranges", "cut"):
            start = int(self.headers["Range"][len("bytes="):].split("-")[0])
        if start >= len(data) > 0:
            return self.send_error(416)
        self.send_response(206 if start else 200)
        if start:
            self.send_header("Content-Range", f"bytes {start}-{len(data) - 1}/{len(data)}")
        if fault == "endless":
            data *= 1000
        self.send_header("Content-Length", str(len(data) - start))
        self.end_headers()
        self.wfile.write(data[start:len(data) // 2 if fault in ("cut", "hang-halfway") else None])
        if fault == "hang-halfway":
            threading.Event().wait(600)


server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler)
server.handle_error = lambda *_: None
if len(sys.argv) > 4:
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(*sys.argv[4:6])
    server.socket = context.wrap_socket(server.socket, server_side=True)
with open(port_file, "w", encoding="utf-8") as output:
    output.write(str(server.server_port))
server.serve_forever()
