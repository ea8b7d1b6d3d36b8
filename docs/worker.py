#!/usr/bin/env python3
"""An example payout worker: claim a payout, pay it at a provider, and tell Prorata the result.

    PRORATA_KEY=<a key with the scope work> python3 worker.py http://127.0.0.1:8080 http://127.0.0.1:8090

It keeps no state, so it can be killed at any point. Its lease then runs out and the payout is
claimed again with the same provider_key, by which the provider knows not to pay twice.
"""
import argparse
import http.client
import json
import os
import sys
import time
import urllib.error
import urllib.request

TIMEOUT_SECONDS = 10
POLL_SECONDS = 1
KEY = os.environ.get("PRORATA_KEY")


def post(url: str, body: dict, headers: dict) -> tuple[int, dict]:
    """Gives the status and the answer. Status 0 means no answer: the request may or may not have taken effect."""
    request = urllib.request.Request(url, json.dumps(body).encode(), {"Content-Type": "application/json", **headers})
    try:
        try:
            response = urllib.request.urlopen(request, timeout=TIMEOUT_SECONDS)
        except urllib.error.HTTPError as refusal:
            response = refusal
        with response:
            return response.status, {} if response.status == 204 else json.load(response)
    except (OSError, http.client.HTTPException, ValueError) as failure:
        return 0, {"detail": f"No answer: {failure}"}


def work(ledger: str, path: str, body: dict) -> tuple[int, dict]:
    """Calls Prorata until it answers. If an earlier try of an ack got through, the repeat is a harmless 409."""
    while True:
        status, answer = post(f"{ledger}/api/v1/work/{path}", body, {"Authorization": f"Bearer {KEY}"})
        if status in (200, 204, 409):
            return status, answer
        print(f"Prorata: {answer.get('detail')}", file=sys.stderr)
        if 400 <= status < 500:
            sys.exit(1)
        time.sleep(POLL_SECONDS)


def pay(provider: str, lease: dict) -> tuple[str, dict]:
    """Sends the money, and gives the step and body that end the lease. Change this for your provider."""
    payout = lease["payout"]
    status, answer = post(
        f"{provider}/payments",
        {"destination": payout.get("destination"), "amount": payout["net"], "currency": payout["currency"]},
        {"Idempotency-Key": lease["provider_key"]},
    )
    if status == 200:
        return "ack", {"outcome": "completed", "reference": answer["id"]}
    if status == 422:
        return "ack", {"outcome": "failed", "reason": answer["detail"]}
    # The money may have gone, and "failed" would give it to the payee a second time.
    return "abandon", {"delay": "PT5S", "reason": f"The provider gave no result (status {status})."}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("ledger", help="Prorata's address")
    parser.add_argument("provider", help="the provider's address, such as that of mock_provider.py")
    parser.add_argument("--lease", default="PT1M", help="how long others wait for this worker (default: PT1M)")
    options = parser.parse_args()
    if not KEY:
        parser.error("set PRORATA_KEY to a key with the scope work")

    while True:
        status, lease = work(options.ledger, "claim", {"lease": options.lease})
        if status != 200:
            time.sleep(POLL_SECONDS)
            continue
        step, result = pay(options.provider, lease)
        status, payout = work(options.ledger, f"{lease['token']}/{step}", result)
        print(f"Payout {lease['payout']['id']}: {payout['state'] if status == 200 else 'lease ended'}", flush=True)
