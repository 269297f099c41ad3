// The whole view lives in the address, so a link reproduces it and Back works.
import { useEffect, useState } from "preact/hooks";

const DEFAULTS = {
  station: "",
  point: "",
  dist: "gev",
  quantity: "intensity",
  period: "2051-2100",
  method: "eqm",
  climate: "",
  models: "",
  compare: "100",
  scenario: "",
};

export type View = typeof DEFAULTS;

export interface ViewProps {
  view: View;
  change: (changes: Partial<View>) => void;
}

const NAMES = Object.keys(DEFAULTS) as (keyof View)[];

function current(): View {
  const given = new URLSearchParams(location.hash.slice(1));
  return Object.fromEntries(NAMES.map((name) => [name, given.get(name) ?? DEFAULTS[name]])) as View;
}

export function useView(): ViewProps {
  const [view, show] = useState(current);
  useEffect(() => {
    const follow = () => show(current());
    addEventListener("hashchange", follow);
    return () => removeEventListener("hashchange", follow);
  }, []);
  const change = (changes: Partial<View>) => {
    const next = { ...current(), ...changes };
    const set = NAMES.filter((name) => next[name] !== DEFAULTS[name]);
    location.hash = new URLSearchParams(set.map((name) => [name, next[name]])).toString();
    show(next);
  };
  return { view, change };
}
