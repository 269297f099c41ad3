import { useEffect, useId, useState } from "preact/hooks";
import { t } from "../language";
import type { View } from "../view";
import { useMatches } from "./matches";
import type { Station } from "./stations";

export function Search({ own, onPick }: { own: Station[]; onPick: (place: Partial<View>) => void }) {
  const id = useId();
  const [{ text, active, entered }, setState] = useState({ text: "", active: 0, entered: false });
  const type = (typed: string) => setState({ text: typed, active: 0, entered: false });
  const { matches, status, similar = [] } = useMatches(text.trim(), own);
  const pick = (at: number) => {
    type("");
    onPick(matches[at]!.place);
  };
  // Enter may come before the answer does.
  useEffect(() => void (entered && matches[active] && pick(active)));
  useEffect(() => document.getElementById(`${id}-${active}`)?.scrollIntoView({ block: "nearest" }), [active]);
  const onKeyDown = (event: KeyboardEvent) => {
    const move = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (move && matches.length) {
      event.preventDefault();
      setState({ text, active: (active + move + matches.length) % matches.length, entered: false });
    }
    if (event.key === "Enter") setState((typed) => ({ ...typed, entered: true }));
    if (event.key === "Escape") type("");
  };
  return (
    <div class="search" role="search">
      <input
        role="combobox"
        aria-label={t("Search")}
        aria-controls={id}
        aria-expanded={matches.length > 0}
        aria-activedescendant={matches[active] && `${id}-${active}`}
        placeholder={t("Town, station or lat, lon")}
        autocomplete="off"
        enterkeyhint="search"
        maxLength={200}
        value={text}
        onInput={(event) => type(event.currentTarget.value)}
        onKeyDown={onKeyDown}
      />
      <ul id={id} role="listbox" aria-label={t("Matches")} hidden={!matches.length}>
        {matches.map(({ name, about }, at) => (
          <li id={`${id}-${at}`} role="option" aria-selected={at === active} onClick={() => pick(at)}>
            {name} <small>{about}</small>
          </li>
        ))}
      </ul>
      <p role="status">
        {status}
        {similar.length > 0 && ` ${t("Similar names:")}`}
        {/* They are not among the matches, so that Enter never takes a guess. */}
        {similar.map((name) => (
          <button type="button" class="remedy" onClick={() => setState({ text: name, active: 0, entered: true })}>
            {name}
          </button>
        ))}
      </p>
    </div>
  );
}
