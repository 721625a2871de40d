// The replies that the page reads. Prices and money are dollars in text, counts are contracts in text, and times are RFC 3339.

export type Side = "bid" | "ask";

export interface Status {
  /** Changes with each restart and revert. */
  run: string;
  now: string;
  dialect: string;
  manual_clock: boolean;
  durable: boolean;
  /** A real market, where nobody trades as a member and nothing is made up. */
  venue: boolean;
  trading_paused: boolean;
  exchange_paused: boolean;
}

export interface Depth {
  price: string;
  count: string;
}

export interface MarketRow {
  ticker: string;
  title: string;
  subtitle: string;
  status: string;
  result: string;
  closes: string;
  bids: Depth[];
  asks: Depth[];
  last: string | null;
  volume: string;
  open_interest: string;
}

export interface MarketWindow {
  listed: number;
  matches: number;
  offset: number;
  markets: MarketRow[];
}

export interface Owner {
  account: string;
  subaccount: number;
  customer: string | null;
  exchange_index: number;
}

export interface Order extends Owner, Depth {
  id: string;
  client_id: string;
  ticker: string;
  side: Side;
  status: string;
  time_in_force: string;
  filled: string;
  remaining: string;
  updated: string;
  /** Only in a market's view: the contracts that trade before it. */
  ahead?: string;
}

export interface Position extends Owner {
  ticker: string;
  net: string;
  cost: string;
  value: string;
  unrealized: string;
  realized: string;
  fees: string;
}

export interface Market extends MarketRow {
  rules: string;
  grid: { start: string; end: string; step: string }[];
  orders: Order[];
  not_shown: string;
  positions: Position[];
  subaccounts: string[];
  groups: { id: string; subaccount: number }[];
}

export interface Point extends Depth {
  /** The end of the chart's period, in Unix seconds. */
  period: number;
}

export interface Trade extends Point {
  trade: number;
  time: string;
  side: Side;
}

export interface MarketHistory {
  points: Point[];
  trades: Trade[];
  fills: Trade[];
}

export interface AccountNames {
  matches: number;
  names: string[];
}

export interface Account {
  user_id: string;
  tier: string | null;
  cash: string;
  held: string;
  value: string;
  unrealized: string;
  realized: string;
  fees: string;
  balance_count: number;
  balances: (Owner & { cash: string; held: string })[];
  position_count: number;
  positions: Position[];
  has_more_orders: boolean;
  orders: Order[];
}

/** Its profit and fees are those of settled markets. */
export interface AccountHistory {
  realized: string;
  fees: string;
  orders: Order[];
}

export interface Key {
  id: string;
  private_key_file?: string;
  type: "rsa" | "ed25519";
  can_trade: boolean;
  subaccount?: number;
}

export interface Keys {
  /** The file to trust, or null without TLS. */
  certificate: string | null;
  fix_ports: Record<string, number>;
  keys: Key[];
}

export interface Step extends Depth {
  time: string;
  kind: string;
  detail: string;
  remaining: string;
  fee: string | null;
}

export interface Timeline extends Order {
  steps_left_out: number;
  steps: Step[];
}

export interface Group extends Owner {
  id: string;
  volume: string;
  limit: string;
  triggered: boolean;
  orders: number;
  has_more_orders: boolean;
}

export interface FixMessage {
  fields: { tag: number; name?: string; value: string; value_name?: string }[];
}

export interface LogEntry {
  id: number;
  time: string;
  protocol: string;
  account: string;
  request: string;
  reply: string;
  outcome: string;
  explanation: string;
  request_messages?: FixMessage[];
  reply_messages?: FixMessage[];
}

export interface Log {
  requests: LogEntry[];
  last_id: number;
}

export interface Finding {
  code: string;
  account: string;
  message: string;
  count: number;
}

export interface Fault {
  id: number;
  on: string;
  do: string;
  match?: string;
  account?: string;
  ms?: number;
  times?: number;
  after: number;
  probability: number;
  fired: number;
}
