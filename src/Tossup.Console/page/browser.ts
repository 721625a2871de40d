import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import { token } from "./exchange/http";
import { refresh } from "./exchange/live";

export const tabs = [
  ["markets", "Markets"],
  ["accounts", "Accounts"],
  ["groups", "Order groups"],
  ["traffic", "Traffic"],
  ["controls", "Controls"],
] as const;

/** The view that the address names, and the thing in it. A token in the address is taken out of it. */
export function useRoute(): [view: string, subject: string] {
  const [route, setRoute] = useState(takeRoute);
  useLayoutEffect(() => {
    const follow = () => setRoute(takeRoute());
    addEventListener("hashchange", follow);
    return () => removeEventListener("hashchange", follow);
  }, []);
  return route;
}

function takeRoute(): [string, string] {
  const given = new URLSearchParams(location.hash.slice(1)).get("token");
  if (given !== null) {
    token.set(given);
    history.replaceState(null, "", "#/markets");
    refresh();
  }

  const [, view, subject = ""] = location.hash.split("/");
  try {
    return [view || "markets", decodeURIComponent(subject)];
  } catch {
    return [view || "markets", subject];
  }
}

/** The system's theme, until the user picks one. */
export function useTheme(): [isDark: boolean, toggle: () => void] {
  const [system] = useState(() => matchMedia("(prefers-color-scheme: dark)"));
  const [isSystemDark, setSystemDark] = useState(system.matches);
  const [picked, setPicked] = useState(localStorage.getItem("theme"));
  useEffect(() => system.addEventListener("change", () => setSystemDark(system.matches)), [system]);

  // Set while rendering, since the chart reads its colours from the page in an effect.
  const theme = picked ?? (isSystemDark ? "dark" : "light");
  document.documentElement.dataset.theme = theme;
  const toggle = () => {
    const other = theme === "dark" ? "light" : "dark";
    localStorage.setItem("theme", other);
    setPicked(other);
  };
  return [theme === "dark", toggle];
}

export function useShortcuts(): void {
  useLayoutEffect(() => {
    addEventListener("keydown", obey);
    return () => removeEventListener("keydown", obey);
  }, []);
}

function obey(event: KeyboardEvent): void {
  if (event.ctrlKey || event.metaKey || event.altKey) return;

  if (event.target instanceof HTMLInputElement || event.target instanceof HTMLSelectElement) {
    if (event.key === "Escape") event.target.blur();
    return;
  }

  const tab = tabs[Number(event.key) - 1];
  const search = document.querySelector<HTMLElement>("input[type=search]");
  if (tab) {
    location.hash = `#/${tab[0]}`;
  } else if (event.key === "/" && search) {
    event.preventDefault();
    search.focus();
  }
}
