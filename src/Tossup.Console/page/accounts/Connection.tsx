import { useRef, useState } from "preact/hooks";
import { path } from "../exchange/http";
import { useLive } from "../exchange/live";
import type { Key, Keys } from "../exchange/shapes";
import { Outcome, useAction } from "../parts/actions";
import { Segments } from "../parts/fields";
import { Panel, Pending } from "../parts/layout";
import { type Client, clients, settingsFor } from "./settings";

export function Connection({ name }: { name: string }) {
  const live = useLive<Keys>(path`/console/accounts/${name}/keys`, { everyMs: 3000 });
  const [client, setClient] = useState<Client>("Python");
  const [pickedId, setPickedId] = useState("");
  const copying = useAction();
  const shown = useRef<HTMLPreElement>(null);
  if (!live.data)
    return (
      <Panel title="Connect">
        <Pending of={live} />
      </Panel>
    );

  const { keys } = live.data;
  const picked = keys.find((key) => key.id === pickedId) ?? keys[0];
  if (!picked)
    return (
      <Panel title="Connect">
        <p class="empty">This account has no key.</p>
      </Panel>
    );

  const settings = settingsFor(client, picked, live.data);
  async function copy() {
    try {
      await navigator.clipboard.writeText(settings);
      return "Copied.";
    } catch {
      // A page that is neither local nor encrypted has no clipboard.
      if (shown.current) getSelection()?.selectAllChildren(shown.current);
      return "Selected: copy it with the keyboard.";
    }
  }

  return (
    <Panel title="Connect">
      <div class="keys" role="radiogroup" aria-label="Key">
        {keys.map((key) => (
          <label key={key.id} class="tick">
            <input type="radio" name="key" checked={key === picked} onChange={() => setPickedId(key.id)} />
            <code>{key.id}</code> <span class="muted">{describe(key)}</span>
          </label>
        ))}
      </div>
      <div class="row apart">
        <Segments<Client> label="Client" options={clients} value={client} onChange={setClient} />
        <button onClick={() => copying.run(copy)}>Copy</button>
      </div>
      <pre ref={shown} class="settings" tabIndex={0}>
        {settings}
      </pre>
      {client === "TypeScript" && picked.type !== "rsa" && <p class="note">kalshi-typescript signs with RSA keys.</p>}
      <Outcome of={copying} />
    </Panel>
  );
}

const describe = (key: Key) =>
  [
    key.type === "rsa" ? "RSA" : "Ed25519",
    !key.can_trade && "no trading",
    key.subaccount !== undefined && `sub ${key.subaccount}`,
  ]
    .filter(Boolean)
    .join(", ");
