import { useEffect, useState } from "preact/hooks";
import { read, Refusal } from "./http";

export interface Live<T> {
  data?: T;
  refusal?: Refusal;
}

interface Pace {
  everyMs?: number;
  /** Shows the last data until that for a new key arrives. */
  lingers?: boolean;
}

const wakers = new Set<() => void>();

/** Makes every live view ask again now. */
export function refresh(): void {
  for (const wake of wakers) wake();
}

document.addEventListener("visibilitychange", refresh);

export const useLive = <T>(route: string, pace?: Pace) => usePolled<T>(route, () => read<T>(route), pace);

/**
 * Asks again a while after each answer, and not at all from a hidden tab. The exchange never pushes, so a stalled page costs it
 * nothing, and there is no subscription to mend after a restart or a revert.
 * @param key Names what `load` reads. A new key starts afresh.
 */
export function usePolled<T>(
  key: string,
  load: (last?: T) => Promise<T>,
  { everyMs = 500, lingers = false }: Pace = {},
): Live<T> {
  const [state, setState] = useState<Live<T> & { key: string }>({ key });

  useEffect(() => {
    let isOver = false;
    let isWanted = false;
    let endRest = () => {};
    const wake = () => {
      isWanted = true;
      endRest();
    };

    async function poll() {
      let data: T | undefined;
      while (!isOver) {
        isWanted = false;
        const began = performance.now();
        let refusal: Refusal | undefined;
        try {
          data = await load(data);
        } catch (error) {
          refusal = error instanceof Refusal ? error : new Refusal(0, "unreadable", String(error));
          // What was last known stays through an outage, but not once the exchange denies it.
          if (refusal.status >= 400 && refusal.status < 500) data = undefined;
        }

        if (isOver) return;
        setState({ key, data, refusal });
        if (isWanted) continue;

        // A slow answer means a busy exchange, which is then asked less often.
        const restMs = Math.min(5000, Math.max(everyMs, 3 * (performance.now() - began)));
        await new Promise<void>((resolve) => {
          endRest = resolve;
          if (!document.hidden) setTimeout(resolve, restMs);
        });
      }
    }

    wakers.add(wake);
    void poll();
    return () => {
      isOver = true;
      wakers.delete(wake);
      endRest();
    };
  }, [key]);

  return state.key === key || lingers ? state : {};
}
