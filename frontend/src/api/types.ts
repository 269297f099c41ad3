// `npm run check` generates ./schema from docs/openapi.json.
import type { components } from "./schema";

type Schemas = components["schemas"];

export type Dataset = Schemas["DatasetDocument"];
export type Datasets = Schemas["DatasetsDocument"];
export type Problem = Schemas["ProblemDocument"];
export type Projection = Schemas["ProjectionDocument"];
export type Provenance = Schemas["ProvenanceDocument"];
export type Scenario = Schemas["ScenarioDocument"];
export type Site = Schemas["SiteDocument"];
export type Station = Schemas["StationSummaryDocument"];
export type StationPage = Schemas["StationPageDocument"];
export type Table = Schemas["TableDocument"];
export type Warning = Schemas["WarningDocument"];
export type Grid = Table["depth_mm"];
