import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Status } from "./shapes";

export interface Session {
  status: Status;
  accounts: string[];
  /** The account whose orders a market shows, and as which its ticket trades. Empty if the exchange has none. */
  actor: string;
  actAs(account: string): void;
  isDark: boolean;
}

export const SessionContext = createContext<Session | undefined>(undefined);

export function useSession(): Session {
  const session = useContext(SessionContext);
  if (!session) throw new Error("A view was shown before the exchange answered.");
  return session;
}
