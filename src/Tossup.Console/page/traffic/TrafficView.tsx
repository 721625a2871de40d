import { useState } from "preact/hooks";
import { query, read } from "../exchange/http";
import { useLive, usePolled } from "../exchange/live";
import { useSession } from "../exchange/session";
import type { Finding, Log, LogEntry } from "../exchange/shapes";
import { Choice, Search, Segments, Tick } from "../parts/fields";
import { count, protocols, words } from "../parts/format";
import { Panel, Pending } from "../parts/layout";
import { Requests } from "./Requests";

const mostRead = 250;
const mostKept = 1000;
const choices = [["", "All"], ...protocols] as const;

export function TrafficView() {
  const { status, accounts } = useSession();
  const [search, setSearch] = useState("");
  const [protocol, setProtocol] = useState("");
  const [account, setAccount] = useState("");
  const [refused, setRefused] = useState(false);
  const [held, setHeld] = useState<LogEntry[]>();
  const filter = { protocol, account, refused };
  const live = usePolled<Log>(status.run + query(filter), (known) => readOn(filter, known), { lingers: true });
  const refilter =
    <T,>(set: (value: T) => void) =>
    (value: T) => {
      setHeld(undefined);
      set(value);
    };

  const entries = held ?? live.data?.requests;
  const wanted = search.trim().toLowerCase();
  const found = entries?.filter((entry) => !wanted || textOf(entry).includes(wanted));
  return (
    <div class="stack traffic">
      {status.venue ? <p class="note">A venue keeps only the requests that it refused.</p> : <Findings />}
      <div class="row filters">
        <Search label="Search the latest requests" value={search} onChange={setSearch} />
        <Segments label="Protocol" options={choices} value={protocol} onChange={refilter(setProtocol)} />
        <Choice label="Account" options={[["", "All"], ...accounts]} value={account} onChange={refilter(setAccount)} />
        <Tick label="Rejects only" value={refused} onChange={refilter(setRefused)} />
        <Tick label="Hold still" value={held !== undefined} onChange={(holds) => setHeld(holds ? entries : undefined)} />
      </div>
      {found ? (
        <Requests key={status.run} title="Requests" entries={found.slice(-mostRead).reverse()} empty="No request matches yet." />
      ) : (
        <Pending of={live} />
      )}
    </div>
  );
}

const textOf = (entry: LogEntry) => `${entry.request}\n${entry.reply}\n${entry.explanation}`.toLowerCase();

/** Adds what is new to what is known. If a bot writes faster than the page reads, it skips to the newest. */
async function readOn(filter: object, known?: Log): Promise<Log> {
  const page = (after?: number) => read<Log>(`/requests${query({ ...filter, after, limit: mostRead, decode: true })}`);
  if (!known) return page();

  const { last_id: newest } = await read<Log>("/requests?limit=1");
  if (newest === known.last_id) return known;
  if (newest < known.last_id || newest - known.last_id > mostRead) return page();

  const next = await page(known.last_id);
  return { last_id: next.last_id, requests: [...known.requests, ...next.requests].slice(-mostKept) };
}

function Findings() {
  const findings = useLive<{ findings: Finding[] }>("/report", { everyMs: 5000 }).data?.findings;
  return (
    <Panel title="Findings" tools={findings?.length === 0 && <span class="muted">Nothing to report</span>}>
      <ul class="findings">
        {findings?.map((finding, index) => (
          <li key={index}>
            <span class="tag inactive">{words(finding.code)}</span> <b>{finding.account}</b> {finding.message}{" "}
            {finding.count > 1 && <span class="muted">×{count(finding.count)}</span>}
          </li>
        ))}
      </ul>
    </Panel>
  );
}
