// JSON-RPC with a child process. The extension has no dependencies, so that it runs from the
// folder that it is installed in.
"use strict";
const { spawn } = require("child_process");

class Connection {
  // `listener` has `message(method, params)`, and `lost(reason)` for when the process has gone.
  constructor(program, args, listener) {
    this.listener = listener;
    this.input = Buffer.alloc(0);
    this.pending = new Map();
    this.requestsSent = 0;
    this.isOpen = true;
    this.process = spawn(program, args, { stdio: ["pipe", "pipe", "inherit"] });
    this.process.stdout.on("data", (bytes) => this.receive(bytes));
    this.process.stdin.on("error", () => {}); // The events below tell why.
    this.process.on("error", (error) => this.lose(error.message));
    this.process.on("close", (status, signal) => this.lose(`it ended with ${signal ?? status}`));
  }

  notify(method, params) {
    this.send({ method, params });
  }

  // Gives null if the request is cancelled or the process has gone.
  request(method, params, cancellation) {
    if (!this.isOpen) return Promise.resolve(null);
    const id = ++this.requestsSent;
    const watch = cancellation?.onCancellationRequested(() => this.notify("$/cancelRequest", { id }));
    this.send({ id, method, params });
    return new Promise((resolve, reject) => this.pending.set(id, { resolve, reject })).finally(() =>
      watch?.dispose()
    );
  }

  send(message) {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    if (this.isOpen)
      this.process.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  }

  receive(bytes) {
    this.input = Buffer.concat([this.input, bytes]);
    for (let header; (header = this.input.indexOf("\r\n\r\n")) >= 0; ) {
      const start = header + 4;
      const end = start + Number(/\d+/.exec(this.input.toString("ascii", 0, header)));
      if (this.input.length < end) return;
      const message = JSON.parse(this.input.toString("utf8", start, end));
      this.input = this.input.subarray(end);
      this.dispatch(message);
    }
  }

  dispatch({ id, method, params, result, error }) {
    if (method) {
      this.listener.message(method, params);
      if (id !== undefined) this.send({ id, result: null });
      return;
    }
    const requestCancelled = -32800;
    const promise = this.pending.get(id);
    this.pending.delete(id);
    if (error && error.code !== requestCancelled) promise?.reject(new Error(error.message));
    else promise?.resolve(result ?? null);
  }

  lose(reason) {
    if (!this.isOpen) return;
    this.isOpen = false;
    for (const { resolve } of this.pending.values()) resolve(null);
    this.listener.lost(reason);
  }
}

module.exports = { Connection };
