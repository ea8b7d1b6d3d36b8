#!/usr/bin/env python3
"""A pretend payment provider on loopback, for worker.py. It pays once for each Idempotency-Key, by printing a line."""
import argparse
import json
from http.server import BaseHTTPRequestHandler, HTTPServer

payments: dict[str, str] = {}


class Provider(BaseHTTPRequestHandler):
    def do_POST(self) -> None:
        order = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        key = self.headers["Idempotency-Key"]
        if not order["destination"]:
            self.answer(422, {"detail": "The payee has no destination."})
            return
        if key not in payments:
            payments[key] = f"payment-{len(payments) + 1}"
            print(f"{payments[key]}: {order['amount']} {order['currency']} to {order['destination']} under {key}", flush=True)
        self.answer(200, {"id": payments[key]})

    def answer(self, status: int, body: dict) -> None:
        self.send_response(status)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--port", type=int, default=8090, help="default: 8090; 0 takes any free one")
    server = HTTPServer(("127.0.0.1", parser.parse_args().port), Provider)
    print(f"The mock provider is listening on http://127.0.0.1:{server.server_port}", flush=True)
    server.serve_forever()
