import { useState } from "preact/hooks";
import { control } from "../exchange/http";
import { useLive } from "../exchange/live";
import { useSession } from "../exchange/session";
import type { Fault } from "../exchange/shapes";
import { Form, Outcome, useAction } from "../parts/actions";
import { Choice, TextField } from "../parts/fields";
import { count, none, protocols, words } from "../parts/format";
import { Panel, Table } from "../parts/layout";

const examples: Record<string, string> = { rest: "POST /portfolio/events/orders", fix: "D", ws: "orderbook_delta" };

// Which of these a protocol can suffer is the exchange's to say, and its refusal lists them.
const kinds = ["fail", "lose_reply", "delay", "stall", "drop", "disconnect", "read_lag", "rate_limit"];
const lastingKinds = ["delay", "stall", "read_lag"];

const whole = String.raw`\d+`;

export function Faults() {
  const { accounts } = useSession();
  const { data } = useLive<{ faults: Fault[] }>("/faults", { everyMs: 1000 });
  const [terms, setTerms] = useState({
    on: "rest",
    do: "fail",
    match: "",
    account: "",
    ms: "1000",
    times: "1",
    after: "",
    probability: "",
  });
  const action = useAction();
  const bind = (name: keyof typeof terms) => ({
    value: terms[name],
    onChange: (value: string) => setTerms({ ...terms, [name]: value }),
  });
  const lasts = lastingKinds.includes(terms.do);

  async function add() {
    const given = Object.entries(terms).filter(([name, value]) => value !== "" && (name !== "ms" || lasts));
    return `Fault ${(await control<Fault>("POST", "/faults", Object.fromEntries(given))).id} is set.`;
  }

  async function clear() {
    return `Cleared ${(await control<{ cleared: number }>("DELETE", "/faults")).cleared}.`;
  }

  return (
    <Panel
      title="Faults"
      class="faults"
      tools={
        <button class="quiet" onClick={() => action.run(clear)}>
          Clear all
        </button>
      }
    >
      <Form class="row" onSubmit={() => action.run(add)}>
        <Choice label="On" options={protocols} {...bind("on")} />
        <Choice label="Do" options={kinds.map((kind) => [kind, words(kind)] as const)} {...bind("do")} />
        <TextField label="Match" placeholder={`Anything, or ${examples[terms.on]}`} {...bind("match")} />
        <Choice label="Account" options={[["", "Any"], ...accounts]} {...bind("account")} />
        {lasts && <TextField label="Milliseconds" pattern={whole} {...bind("ms")} />}
        <TextField label="Times" pattern={whole} placeholder="Always" {...bind("times")} />
        <TextField label="After" pattern={whole} placeholder="0" {...bind("after")} />
        <TextField label="Probability" pattern={String.raw`[01](\.\d+)?`} placeholder="1" {...bind("probability")} />
        <button class="primary">Add fault</button>
      </Form>
      <Table
        rows={data?.faults ?? []}
        keyOf={(fault) => fault.id}
        empty="No faults are set."
        columns={[
          { name: "Id", cell: (fault) => fault.id },
          { name: "On", cell: (fault) => <span class="tag">{fault.on.toUpperCase()}</span> },
          { name: "Do", cell: (fault) => `${words(fault.do)}${fault.ms ? ` for ${count(fault.ms)} ms` : ""}` },
          { name: "Match", cell: (fault) => <code>{fault.match ?? "*"}</code> },
          { name: "Account", cell: (fault) => fault.account ?? "Any" },
          { name: "After", cell: (fault) => fault.after || none, class: "figure extra" },
          { name: "Probability", cell: (fault) => fault.probability, class: "figure extra" },
          {
            name: "Struck",
            cell: (fault) => count(fault.fired) + (fault.times ? ` of ${count(fault.times)}` : ""),
            class: "figure",
          },
        ]}
      />
      <Outcome of={action} />
    </Panel>
  );
}
