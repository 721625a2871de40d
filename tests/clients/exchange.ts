// Finds the exchange under test. Import it before any client: they all default to Kalshi's own hosts.
import assert from "node:assert/strict";
import dns from "node:dns";
import { readFileSync } from "node:fs";
import { join } from "node:path";

interface Ready {
  rest: string;
  certificate?: string;
  fix: { host: string; KalshiNR: number };
  accounts: Record<string, { keys: { id: string; private_key_file: string }[] }>;
}

// The exchange is reached by its address, so a lookup means that a client still has one of its own hosts.
Object.assign(dns, {
  lookup(host: string): never {
    throw new Error(`A client tried to reach ${host}.`);
  },
});

assert(process.env.TOSSUP_HOME, "TOSSUP_HOME must name the folder that holds ready.json");
const ready = JSON.parse(readFileSync(join(process.env.TOSSUP_HOME, "ready.json"), "utf8")) as Ready;

export const restAddress = ready.rest;
export const { fix, certificate } = ready;

export function keyOf(account: string): { id: string; pem: string } {
  const key = ready.accounts[account]?.keys[0];
  assert(key, `${account} has no key`);
  return { id: key.id, pem: readFileSync(key.private_key_file, "utf8") };
}
