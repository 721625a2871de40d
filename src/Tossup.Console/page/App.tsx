import { useEffect, useState } from "preact/hooks";
import { AccountsView } from "./accounts/AccountsView";
import { OrderView } from "./accounts/OrderView";
import { tabs, useRoute, useShortcuts, useTheme } from "./browser";
import { ControlsView } from "./controls/ControlsView";
import { read, token } from "./exchange/http";
import { refresh, usePolled } from "./exchange/live";
import { SessionContext } from "./exchange/session";
import type { AccountNames, Status } from "./exchange/shapes";
import { GroupsView } from "./groups/GroupsView";
import { MarketsView } from "./markets/MarketsView";
import { MarketView } from "./markets/MarketView";
import { Form } from "./parts/actions";
import { TextField } from "./parts/fields";
import { dateAndTime } from "./parts/format";
import { Pending } from "./parts/layout";
import { TrafficView } from "./traffic/TrafficView";

export function App() {
  const [view, subject] = useRoute();
  const [isDark, toggleTheme] = useTheme();
  const [chosen, setChosen] = useState(sessionStorage.getItem("actor") ?? "");
  const live = usePolled(`session ${chosen}`, () => readSession(chosen), { lingers: true });
  useShortcuts();
  useEffect(() => {
    document.title = `${subject || (tabs.find(([name]) => name === view)?.[1] ?? "Markets")} · Tossup`;
  }, [view, subject]);

  const actAs = (account: string) => {
    sessionStorage.setItem("actor", account);
    setChosen(account);
  };
  const isLocked = live.refusal?.status === 401;
  const accounts = live.data?.accounts ?? [];
  const actor = accounts.includes(chosen) ? chosen : (accounts[0] ?? "");
  const current = view === "orders" ? "accounts" : view;
  return (
    <>
      <header class="top">
        <a class="brand" href="#/markets">
          <img src="icon.svg" alt="" width="18" height="18" /> Tossup
        </a>
        <nav aria-label="Views">
          {live.data &&
            tabs.map(([name, label], index) => (
              <a key={name} href={`#/${name}`} aria-current={name === current && "page"} aria-keyshortcuts={`${index + 1}`}>
                {label}
              </a>
            ))}
        </nav>
        {live.data && <Vitals status={live.data.status} isLive={!live.refusal} />}
        <button class="quiet" onClick={toggleTheme}>
          {isDark ? "Light" : "Dark"} theme
        </button>
      </header>
      {live.refusal && !isLocked && (
        <p class="banner" role="alert">
          The exchange is not answering. This page will carry on when it is back.
        </p>
      )}
      <main class={live.refusal && !isLocked ? "stale" : ""}>
        {isLocked ? (
          <Lock />
        ) : !live.data ? (
          <Pending of={live} />
        ) : (
          <SessionContext.Provider value={{ status: live.data.status, accounts, actor, actAs, isDark }}>
            <View view={view} subject={subject} />
          </SessionContext.Provider>
        )}
      </main>
      <footer>
        <span class="extra">
          <kbd>1</kbd>–<kbd>5</kbd> views <kbd>/</kbd> search <kbd>Esc</kbd> leave a field
        </span>
        <span>
          TradingView Lightweight Charts™ Copyright © 2026{" "}
          <a href="https://www.tradingview.com/" target="_blank" rel="noreferrer">
            TradingView, Inc.
          </a>{" "}
          · <a href="licenses.txt">Licences</a>
        </span>
      </footer>
    </>
  );
}

/** The list of accounts is cut short, so one that was chosen from beyond it is looked up. */
async function readSession(chosen: string) {
  const status = await read<Status>("/console/status");
  const { names, matches } = await read<AccountNames>("/console/accounts");
  const isBeyond =
    matches > names.length &&
    chosen !== "" &&
    !names.includes(chosen) &&
    (await read<AccountNames>(`/console/accounts?search=${encodeURIComponent(chosen)}`)).names.includes(chosen);
  return { status, accounts: isBeyond ? [...names, chosen] : names };
}

function View({ view, subject }: { view: string; subject: string }) {
  switch (view) {
    case "accounts":
      return <AccountsView name={subject} />;
    case "orders":
      return <OrderView key={subject} id={subject} />;
    case "groups":
      return <GroupsView />;
    case "traffic":
      return <TrafficView />;
    case "controls":
      return <ControlsView ticker={subject} />;
    default:
      return subject ? <MarketView key={subject} ticker={subject} /> : <MarketsView />;
  }
}

function Vitals({ status, isLive }: { status: Status; isLive: boolean }) {
  return (
    <div class="vitals">
      {status.trading_paused && <span class="tag inactive">trading paused</span>}
      {status.exchange_paused && <span class="tag inactive">exchange paused</span>}
      {status.venue && <span class="tag">venue</span>}
      <span class="tag extra">{status.dialect}</span>
      {status.manual_clock && <span class="tag extra">manual clock</span>}
      <span class={isLive ? "pulse" : "pulse lost"} />
      <time dateTime={status.now} title="The exchange clock">
        {dateAndTime(status.now)} UTC
      </time>
    </div>
  );
}

function Lock() {
  const [typed, setTyped] = useState("");
  const unlock = () => {
    token.set(typed.replace(/^.*token=/, ""));
    setTyped("");
    refresh();
  };
  return (
    <Form class="panel lock" onSubmit={unlock}>
      <h1>This console needs its link</h1>
      <p class="muted">
        Open the link that <code>tossup serve</code> printed, or paste the <code>control_token</code> from <code>ready.json</code>
        .
      </p>
      {token.get() && <p class="problem">The exchange does not accept the token that this tab has.</p>}
      <TextField label="Control token" value={typed} onChange={setTyped} required />
      <button class="primary">Open</button>
    </Form>
  );
}
