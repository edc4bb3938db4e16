// The map's colours. Those of the panels are in styles/base.css.

const light = {
  land: "#eeede7",
  water: "#b5d5ea",
  park: "#d8e6cb",
  railway: "#a3a39e",
  placeName: "#6b706c",
  street: "#ffffff",
  mainStreet: "#fdf6dc",
  streetEdge: "#d5d3ca",
  mainStreetEdge: "#d3c69a",
  thinStreet: "#d3d1c8",
  thinMainStreet: "#c2b994",
  path: "#c4c1b4",
  streetName: "#5d5f5c",
  oneWay: "#9a9b94",
  ink: "#1c2530",
  paper: "#ffffff",
  home: "#5b6675",
  walker: "#1b8a5a",
  danger: "#c62f2f",
  area: "#6c4fc4",
  school: "#ffc933",
  onSchool: "#1c2530",
  /** After the colour-blind-safe sets of Okabe and Ito and of Paul Tol, ordered so that neighbours differ. */
  routes: [
    "#0072b2",
    "#d55e00",
    "#009e73",
    "#aa3377",
    "#d99400",
    "#332288",
    "#3aa6dd",
    "#882255",
    "#7d8420",
    "#cc79a7",
  ],
};

export type Theme = typeof light;

const dark: Theme = {
  land: "#161b22",
  water: "#173650",
  park: "#192a22",
  railway: "#515b67",
  placeName: "#8d98a5",
  street: "#2d353f",
  mainStreet: "#434a50",
  streetEdge: "#11151b",
  mainStreetEdge: "#11151b",
  thinStreet: "#303944",
  thinMainStreet: "#4c545b",
  path: "#39424d",
  streetName: "#a9b3bf",
  oneWay: "#76818e",
  ink: "#eef2f6",
  paper: "#12161c",
  home: "#9aa7b6",
  walker: "#55d39a",
  danger: "#ff7070",
  area: "#b29bff",
  school: "#ffc933",
  onSchool: "#1c2530",
  routes: [
    "#4da3f0",
    "#ff8a47",
    "#2fc79a",
    "#e873b9",
    "#f0c23c",
    "#a394ff",
    "#9adfff",
    "#ee6677",
    "#bbcc33",
    "#ffb8d1",
  ],
};

export const darkScheme = matchMedia("(prefers-color-scheme: dark)");

export function currentTheme(): Theme {
  return darkScheme.matches ? dark : light;
}

export function routeColour(theme: Theme, index: number): string {
  return theme.routes[index % theme.routes.length] ?? theme.ink;
}

export function font(weight: number, sizePx: number): string {
  return `${weight} ${sizePx}px system-ui, "Segoe UI", Roboto, "Noto Sans", sans-serif`;
}
