import { useState } from "preact/hooks";
import { control, path, query } from "../exchange/http";
import { useLive } from "../exchange/live";
import { useSession } from "../exchange/session";
import type { MarketWindow } from "../exchange/shapes";
import { Form, Guarded, Outcome, useAction } from "../parts/actions";
import { Choice, TextField } from "../parts/fields";
import { centsPattern, centsToDollars, countPattern, dateAndTime } from "../parts/format";
import { MarketStatus, Panel, Table } from "../parts/layout";
import { Faults } from "./Faults";

const jumps = [
  ["1 s", 1],
  ["15 s", 15],
  ["1 min", 60],
  ["1 h", 3600],
  ["1 day", 86_400],
] as const;

export function ControlsView({ ticker }: { ticker: string }) {
  const { status } = useSession();
  if (status.venue)
    return (
      <div class="controls">
        <Pauses />
        <MarketLife key={ticker} first={ticker} />
      </div>
    );

  return (
    <div class="controls">
      <div class="stack">
        <Clock />
        <Pauses />
      </div>
      <MarketLife key={ticker} first={ticker} />
      {status.durable ? (
        <Panel title="Checkpoints">
          <p class="empty">
            With <code>--data</code> the exchange never takes back what it acknowledged, so it has no checkpoints.
          </p>
        </Panel>
      ) : (
        <Checkpoints />
      )}
      <Faults />
    </div>
  );
}

function Clock() {
  const { status } = useSession();
  const [typed, setTyped] = useState("");
  const action = useAction();
  const advance = (seconds: number | string) =>
    action.run(async () => {
      const { now } = await control<{ now: string }>("POST", "/clock/advance", { seconds });
      return `Moved to ${dateAndTime(now)}.`;
    });
  return (
    <Panel title="Clock" tools={<span class="tag">{status.manual_clock ? "manual" : "real"}</span>}>
      <p class="row">
        <strong>{dateAndTime(status.now)} UTC</strong>
      </p>
      {status.manual_clock ? (
        <>
          <div class="row">
            {jumps.map(([name, seconds]) => (
              <button key={name} onClick={() => advance(seconds)}>
                +{name}
              </button>
            ))}
          </div>
          <Form class="row" onSubmit={() => advance(typed)}>
            <TextField label="Seconds" required pattern={countPattern} value={typed} onChange={setTyped} />
            <button>Advance</button>
          </Form>
        </>
      ) : (
        <p class="note">
          Start the exchange with <code>--clock manual</code> to move it.
        </p>
      )}
      <Outcome of={action} />
    </Panel>
  );
}

function Pauses() {
  const { status } = useSession();
  const action = useAction();
  const pauses = [
    ["trading", status.trading_paused, "Refuses orders and amends."],
    ["exchange", status.exchange_paused, "Refuses cancels too."],
  ] as const;
  const toggle = (kind: string, isPaused: boolean) =>
    action.run(async () => {
      await control("POST", isPaused ? "/exchange/resume" : "/exchange/pause", { kind });
      return isPaused ? "Resumed." : "Paused.";
    });
  return (
    <Panel title="Pauses">
      {pauses.map(([kind, isPaused, effect]) => (
        <div key={kind} class="row apart">
          <span class="muted">{effect}</span>
          <button class={isPaused ? "primary" : ""} onClick={() => toggle(kind, isPaused)}>
            {isPaused ? "Resume" : "Pause"} {kind}
          </button>
        </div>
      ))}
      <Outcome of={action} />
    </Panel>
  );
}

function MarketLife({ first }: { first: string }) {
  const [typed, setTyped] = useState(first);
  const [result, setResult] = useState("yes");
  const [value, setValue] = useState("50");
  const action = useAction();
  const ticker = typed.trim();
  const found = useLive<MarketWindow>(`/console/markets${query({ search: ticker, limit: 20 })}`, {
    everyMs: 1000,
    lingers: true,
  });
  const market = found.data?.markets.find((row) => row.ticker === ticker);

  const change = (verb: string, body?: () => object) =>
    action.run(async () => {
      if (ticker === "") throw new Error("Name a market first.");
      const { status } = await control<{ status: string }>("POST", path`/markets/${ticker}/${verb}`, body?.());
      return `${ticker} is ${status}.`;
    });
  const outcome = () => {
    if (result !== "scalar") return { result };
    if (!new RegExp(`^${centsPattern}$`).test(value)) throw new Error("The value must be cents, with at most two decimals.");
    return { result, value_dollars: centsToDollars(value) };
  };
  return (
    <Panel title="Market" tools={market && <MarketStatus of={market} />}>
      <div class="row">
        <TextField
          label="Ticker"
          value={typed}
          onChange={setTyped}
          suggestions={found.data?.markets.map((row) => row.ticker) ?? []}
        />
      </div>
      {market?.title && <p class="note">{market.title}</p>}
      <div class="row">
        <button onClick={() => change("pause")}>Pause</button>
        <button onClick={() => change("resume")}>Resume</button>
        <button onClick={() => change("dispute")}>Dispute</button>
        <Guarded onConfirm={() => change("close")}>Close</Guarded>
      </div>
      <div class="row">
        <Choice label="Result" options={["yes", "no", "scalar"]} value={result} onChange={setResult} />
        {result === "scalar" && <TextField label="YES pays, in cents" pattern={centsPattern} value={value} onChange={setValue} />}
        <Guarded onConfirm={() => change("determine", outcome)}>Determine</Guarded>
        <Guarded onConfirm={() => change("settle", outcome)}>Settle</Guarded>
      </div>
      <p class="note">Determining starts the settlement timer, and settling pays at once. Resuming cancels resting orders.</p>
      <Outcome of={action} />
    </Panel>
  );
}

function Checkpoints() {
  const { data } = useLive<{ checkpoints: { id: string; time: string }[] }>("/console/checkpoints", { everyMs: 1000 });
  const action = useAction();
  const take = async () => `Took checkpoint ${(await control<{ id: string }>("POST", "/checkpoints")).id}.`;
  const goBack = (route: string) =>
    action.run(async () => `Back at ${dateAndTime((await control<{ now: string }>("POST", route)).now)}.`);
  return (
    <Panel title="Checkpoints">
      <div class="row apart">
        <button onClick={() => action.run(take)}>Take a checkpoint</button>
        <Guarded onConfirm={() => goBack("/reset")}>Reset to the start</Guarded>
      </div>
      <Table
        rows={data?.checkpoints ?? []}
        keyOf={({ id }) => id}
        empty="No checkpoints. A revert restores the whole exchange, and closes FIX and WebSocket connections."
        columns={[
          { name: "Id", cell: ({ id }) => id },
          { name: "Exchange clock", cell: ({ time }) => dateAndTime(time) },
          {
            name: "Go back",
            cell: ({ id }) => <Guarded onConfirm={() => goBack(path`/checkpoints/${id}/revert`)}>Revert</Guarded>,
            class: "figure buttons",
          },
        ]}
      />
      <Outcome of={action} />
    </Panel>
  );
}
