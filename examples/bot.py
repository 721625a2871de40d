"""Buys five contracts at the ask over REST, and prints what they cost.

Start `tossup serve`, then run `python3 examples/bot.py` in the same folder. It needs the cryptography package.
"""

import base64
import json
import os
import time
import urllib.error
import urllib.parse
import urllib.request
import uuid
from pathlib import Path
from typing import Any, Optional

from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import padding

# These three values are all that differs from a bot on Kalshi.
ready = json.loads(Path(os.environ.get("TOSSUP_HOME", ".tossup"), "ready.json").read_text())
BASE_URL: str = ready["rest"]
KEY_ID: str = ready["accounts"]["alice"]["keys"][0]["id"]
KEY_FILE: str = ready["accounts"]["alice"]["keys"][0]["private_key_file"]

private_key = serialization.load_pem_private_key(Path(KEY_FILE).read_bytes(), password=None)


def call(method: str, path: str, body: Optional[dict[str, Any]] = None) -> Any:
    url = BASE_URL + path
    timestamp = str(int(time.time() * 1000))
    signed = f"{timestamp}{method}{urllib.parse.urlparse(url).path}".encode()
    pss = padding.PSS(mgf=padding.MGF1(hashes.SHA256()), salt_length=padding.PSS.MAX_LENGTH)
    headers = {
        "Content-Type": "application/json",
        "KALSHI-ACCESS-KEY": KEY_ID,
        "KALSHI-ACCESS-TIMESTAMP": timestamp,
        "KALSHI-ACCESS-SIGNATURE": base64.b64encode(private_key.sign(signed, pss, hashes.SHA256())).decode(),
    }
    data = None if body is None else json.dumps(body).encode()
    try:
        with urllib.request.urlopen(urllib.request.Request(url, data, headers, method=method), timeout=30) as reply:
            return json.load(reply)
    except urllib.error.HTTPError as refusal:
        raise SystemExit(f"{method} {path}: {refusal.code} {refusal.read().decode()}") from None


market = call("GET", "/markets/RAIN-TOMORROW")["market"]
print(f"{market['ticker']}: bid ${market['yes_bid_dollars']}, ask ${market['yes_ask_dollars']}")

order = call("POST", "/portfolio/events/orders", {
    "ticker": market["ticker"],
    "client_order_id": str(uuid.uuid4()),
    "side": "bid",
    "count": "5",
    "price": market["yes_ask_dollars"],
    "time_in_force": "immediate_or_cancel",
    "self_trade_prevention_type": "taker_at_cross",
})

for fill in call("GET", f"/portfolio/fills?order_id={order['order_id']}")["fills"]:
    print(f"Bought {fill['count_fp']} at ${fill['yes_price_dollars']}, fee ${fill['fee_cost']}")
print(f"Balance: ${call('GET', '/portfolio/balance')['balance_dollars']}")
