import { t } from "../language";
import { HeldVersions } from "../place/Versions";
import { Loading } from "../ui/Loaded";
import { Tabs, type Tab } from "../ui/Tabs";
import { AssetsTab } from "./AssetsTab";
import { useClimates, type Climates } from "./climates";
import { GisTab } from "./GisTab";

const TABS: Tab<Climates>[] = [
  ["assets", "Your assets", AssetsTab],
  ["gis", "A map for a GIS", GisTab],
];

export function ManyPlaces() {
  const climates = useClimates();
  return (
    <div class="assets-page">
      <h2>{t("Many places")}</h2>
      <HeldVersions />
      {climates ? <Tabs label={t("Many places")} field="many" tabs={TABS} props={climates} /> : <Loading />}
    </div>
  );
}
