import type { Key, Keys } from "../exchange/shapes";

export const clients = ["Python", "TypeScript", "QuickFIX"] as const;

export type Client = (typeof clients)[number];

/** What to paste into a client so that it trades here with a key. */
export function settingsFor(client: Client, key: Key, { fix_ports, certificate }: Keys): string {
  const rest = `${location.origin}/trade-api/v2`;
  const socket = `${location.origin.replace(/^http/, "ws")}/trade-api/ws/v2`;
  const host = location.hostname.replace(/^\[|\]$/g, "");
  // A JSON string is also a string in Python and TypeScript.
  const id = JSON.stringify(key.id);
  const file = JSON.stringify(key.private_key_file ?? "path/to/your-private-key.pem");
  const withTls = (lines: string) => (certificate ? `${lines}\n` : "");
  const trusted = JSON.stringify(certificate);

  switch (client) {
    case "Python":
      return `${withTls(`# Run with SSL_CERT_FILE=${trusted}`)}from cryptography.hazmat.primitives import serialization

BASE_URL = "${rest}"
WS_URL = "${socket}"
KEY_ID = ${id}
KEY_FILE = ${file}

with open(KEY_FILE, "rb") as file:
    private_key = serialization.load_pem_private_key(file.read(), password=None)
`;
    case "TypeScript":
      return `${withTls(`// Run with NODE_EXTRA_CA_CERTS=${trusted}`)}import { readFileSync } from "node:fs";
import { Configuration } from "kalshi-typescript";

export const socketUrl = "${socket}";
export const configuration = new Configuration({
  basePath: "${rest}",
  apiKey: ${id},
  privateKeyPem: readFileSync(${file}, "utf8"),
});
`;
    case "QuickFIX":
      return `# Sign the Logon into RawData (96) with ${file}
# "tossup fix config" prints fuller settings, with a data dictionary.
[SESSION]
ConnectionType=initiator
NonStopSession=Y
BeginString=FIXT.1.1
DefaultApplVerID=FIX.5.0SP2
SenderCompID=${id.slice(1, -1)}
TargetCompID=KalshiNR
SocketConnectHost=${host}
SocketConnectPort=${fix_ports.KalshiNR}
HeartBtInt=30
ResetOnLogon=Y
UseDataDictionary=N
${withTls(`SSLEnable=Y\nSSLServerName=${host}\nSSLCACertificate=${certificate}\nSSLCheckCertificateRevocation=N`)}`;
  }
}
