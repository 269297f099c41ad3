import type { ComponentType } from "preact";
import { useEffect, useErrorBoundary, useRef } from "preact/hooks";
import { asFailure } from "./api/failure";
import { isSignedIn } from "./api/tokens";
import { language, t, type Phrase } from "./language";
import { MapPage } from "./map/MapPage";
import { lazy } from "./ui/lazy";
import { Failed } from "./ui/Loaded";
import { Announcement, placeTitle } from "./ui/status";
import { link, only, view } from "./view";

const PAGES: [name: string, title: Phrase, Page: ComponentType][] = [
  ["", "Map", MapPage],
  ["data", "My data", lazy((later) => later.DataPage)],
  ["assets", "Many places", lazy((later) => later.ManyPlaces)],
  ["methods", "Methods", lazy((later) => later.Methods)],
  ["api", "API", lazy((later) => later.Reference)],
  ["account", "Account", lazy((later) => later.AccountPage)],
];

export function App() {
  const [current, title, Page] = PAGES.find(([name]) => name === view.value.page) ?? PAGES[0]!;
  const [crash, recover] = useErrorBoundary();
  const main = useRef<HTMLElement>(null);
  const other = language.value === "fr" ? "en" : "fr";
  const subject = current ? t(title) : placeTitle.value || t("Rainfall curves for Canada");
  useEffect(() => void (document.title = `${subject} · idfcast`), [subject]);
  useEffect(() => scrollTo(0, 0), [current]);
  useEffect(recover, [view.value]);
  return (
    <>
      <header>
        <button
          class="skip"
          onClick={() => (main.current!.querySelector<HTMLElement>(".panel") ?? main.current!).focus()}
        >
          {t("Skip to the content")}
        </button>
        <h1>
          <a href={link(only({ map: "" }))}>idfcast</a>
        </h1>
        <p>{t("Rainfall curves for Canada, today and to 2100")}</p>
        <nav aria-label={t("Pages")}>
          {PAGES.map(([name, text]) => (
            <a key={name} href={link({ page: name })} aria-current={name === current && "page"}>
              {name === "account" && !isSignedIn() ? t("Sign in") : t(text)}
            </a>
          ))}
        </nav>
        <a class="language" href={link({ lang: other })} lang={other}>
          {other === "fr" ? "Français" : "English"}
        </a>
      </header>
      <main ref={main} tabIndex={-1} class={current ? "page" : "with-map"}>
        {crash ? <Failed failure={asFailure(crash)} retry={() => location.reload()} /> : <Page />}
      </main>
      <Announcement />
    </>
  );
}
