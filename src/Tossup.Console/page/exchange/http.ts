import type { Log } from "./shapes";

type Query = Record<string, string | number | boolean | undefined>;

const patienceMs = 30_000;
const restRoot = "/trade-api/v2";

/** An answer that was not a success. A status of 0 means that none came. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

/** Kept for this tab only, so that a reload needs no link. */
export const token = {
  get: () => sessionStorage.getItem("token") ?? "",
  set: (value: string) => sessionStorage.setItem("token", value.replace(/[^\x21-\x7e]/g, "")),
};

/** A tag for paths, which escapes each value that is put in. */
export const path = (parts: TemplateStringsArray, ...values: string[]) => String.raw(parts, ...values.map(encodeURIComponent));

/** What is undefined or empty is left out. */
export function query(values: Query): string {
  const given = Object.entries(values).filter(([, value]) => value !== undefined && value !== "");
  return given.length === 0 ? "" : `?${new URLSearchParams(given.map(([name, value]) => [name, String(value)]))}`;
}

export const read = <T>(route: string) => control<T>("GET", route);

export const control = <T>(method: string, route: string, body?: object) => send<T>(method, `/tossup/v1${route}`, body, {});

/** Sends a Kalshi request as an account. A refusal carries the request log's explanation, which Kalshi's reply lacks. */
export async function tradeAs<T>(account: string, method: string, route: string, body?: object): Promise<T> {
  try {
    return await send<T>(method, restRoot + route, body, { "Tossup-Account": account });
  } catch (error) {
    if (!(error instanceof Refusal) || error.status === 0) throw error;

    const sent = [method, restRoot + route, JSON.stringify(body)].join(" ").trim();
    const log = await read<Log>(`/requests${query({ account, protocol: "rest", limit: 50 })}`).catch(() => undefined);
    const explanation = log?.requests.findLast((entry) => entry.request === sent)?.explanation;
    throw new Refusal(error.status, error.code, explanation || error.message);
  }
}

async function send<T>(method: string, address: string, body: object | undefined, headers: Record<string, string>): Promise<T> {
  let response: Response, text: string;
  try {
    response = await fetch(address, {
      method,
      body: JSON.stringify(body),
      headers: { ...headers, Authorization: `Bearer ${token.get()}`, "Content-Type": "application/json" },
      cache: "no-store",
      signal: AbortSignal.timeout(patienceMs),
    });
    text = await response.text();
  } catch {
    const doubt = method === "GET" ? "" : ", so this may or may not have been done";
    throw new Refusal(0, "no_answer", `the exchange did not answer${doubt}`);
  }

  const reply = text.startsWith("{") ? JSON.parse(text) : {};
  if (response.ok) return reply as T;

  const { code, message, details, msg } = (reply.error ?? reply) as Record<string, string | undefined>;
  throw new Refusal(response.status, code ?? String(response.status), details ?? message ?? msg ?? response.statusText);
}
