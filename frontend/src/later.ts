// All that the first view does not need. It is one file, as each file costs a call to the site's function.
export { AccountPage } from "./account/AccountPage";
export { ManyPlaces } from "./assets/ManyPlaces";
export { DataPage } from "./data/DataPage";
export { DepthLayer } from "./map/DepthLayer";
export { Methods } from "./pages/Methods";
export { Reference } from "./pages/Reference";
export { PlacePanel } from "./place/PlacePanel";
