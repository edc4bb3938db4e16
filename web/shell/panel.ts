// The side panel, or on a phone the bottom sheet: four steps above the search controls.

import { rosterView } from "../fleet/entry";
import { importerOf } from "../import/importer";
import { methodsView } from "../methods/methods";
import { officeOf } from "../school/office/office";
import { loadTexts } from "../ui/catalogue";
import { progressCurve } from "../ui/charts";
import { type Child, elementById, h, type View } from "../ui/dom";
import { english, type Language, language, setLanguage } from "../ui/format";
import { icon } from "../ui/icons";
import { t } from "../ui/text";
import { button, note, segmented } from "../ui/widgets";
import { customsView } from "./customs";
import { dataView } from "./data";
import { listenForUndo } from "./history";
import { type SheetSize, type Shell, type Step, steps } from "./job";
import { collectionSwitchView, timetableSwitchView } from "./job-switch";
import { keepNotice, keepView } from "./keep/view";
import { licencesView } from "./licences";
import { searchView } from "./search";
import { iconOf, taglineOf } from "./words";

export function panelView(app: Shell): Child {
  const languages = [
    { value: english(), label: "EN" },
    { value: "pt", label: "PT" },
  ] as const;
  const chooseLanguage = async (next: Language) => {
    await loadTexts(next);
    setLanguage(next);
    app.refresh();
  };
  const office = officeOf(app);
  const [leaf, notice] = [office.leafView(), keepNotice()];
  return [
    gripView(app),
    h(
      "header.brand",
      { made: () => listenForUndo(app.session) },
      h("span.logo", {}, icon(iconOf(app.session))),
      h("div", {}, h("h1", {}, "Schoolrun"), note(taglineOf(app.session))),
      segmented({ id: "language", "aria-label": t("page_language") }, [...languages], language(), chooseLanguage),
    ),
    h(
      "div.steps",
      { role: "tablist", "aria-label": t("page_steps") },
      steps.map((step, index) => tab(app, step, index)),
    ),
    h(
      "div.scroller",
      {
        key: leaf ? "leaf" : app.step,
        id: "step",
        role: "tabpanel",
        "aria-labelledby": `step-${app.step}`,
        onscroll: () => app.refresh(),
      },
      leaf ?? stepView(app),
    ),
    notice && h("div.panel-notice", {}, notice),
    searchView(app),
    office.overlayView(),
  ];
}

const sheetSizes: SheetSize[] = ["low", "half", "tall"];
const swipePx = 24;
let grippedAtY = 0;

/** The handle of the sheet. A swipe moves it one height up or down, and a click goes round all three. */
function gripView(app: Shell): View {
  const index = sheetSizes.indexOf(app.sheet);
  const swiped = (event: MouseEvent) => Math.abs(event.clientY - grippedAtY) > swipePx;
  return h("button.grip", {
    id: "grip",
    type: "button",
    "aria-label": t("page_resize_panel"),
    onpointerdown: (event: PointerEvent) => {
      grippedAtY = event.clientY;
      elementById("grip").setPointerCapture(event.pointerId);
    },
    onpointerup: (event: PointerEvent) => {
      if (swiped(event)) app.resizeSheet(sheetSizes[index + Math.sign(grippedAtY - event.clientY)] ?? app.sheet);
    },
    onclick: (event) => {
      const byKeyboard = event.detail === 0;
      if (byKeyboard || !swiped(event)) app.resizeSheet(sheetSizes[index + 1] ?? "low");
    },
  });
}

function tab(app: Shell, step: Step, index: number): View {
  const current = step === app.step;
  const goTo = (next: Step) => {
    officeOf(app).closeLeaf();
    app.goTo(next);
  };
  const onkeydown = ({ key }: KeyboardEvent) => {
    const move = key === "ArrowRight" ? 1 : key === "ArrowLeft" ? -1 : 0;
    const next = move !== 0 && steps.at((index + move) % steps.length);
    if (!next) return;
    goTo(next);
    elementById(`step-${next}`).focus();
  };
  return h(
    "button",
    {
      id: `step-${step}`,
      type: "button",
      role: "tab",
      "aria-selected": current,
      "aria-controls": "step",
      tabindex: current ? 0 : -1,
      onclick: () => goTo(step),
      onkeydown,
    },
    h("span.step-number", { "aria-hidden": true }, String(index + 1)),
    t(`page_step_${step}`),
  );
}

function stepView(app: Shell): Child {
  const { job, session, step } = app;
  if (step === "data")
    return [
      collectionSwitchView(app, "collection"),
      timetableSwitchView(app, "timetable"),
      job.tools?.(),
      dataView(app),
      collectionSwitchView(app, "school"),
      timetableSwitchView(app, "school"),
      session.inspection?.ready && nextButton(app, "rules"),
      licencesView(),
    ];
  if (step === "rules")
    return [job.rules(), session.inspection?.job !== "instance" && customsView(app), nextButton(app, "plan")];
  if (!session.result) {
    return h(
      "div.empty",
      {},
      icon(iconOf(session)),
      note(t(session.inspection?.ready || session.loading ? "page_no_plan_yet" : "page_no_plan_data")),
    );
  }
  if (step === "share") {
    const approximate = importerOf(app).approximateView();
    return [approximate && h("div.section", {}, approximate), job.share(), rosterView(app), keepView()];
  }
  const { curve, progress, earlierSeconds, budgetSeconds } = session.search;
  const now = earlierSeconds + (progress?.elapsedSeconds ?? 0);
  const end = session.searching ? earlierSeconds + budgetSeconds : now;
  // Blocks have no curve for the methods to follow.
  if (session.result.job === "timetable") return job.results(methodsView(app));
  return [officeOf(app).planView(), job.results([progressCurve(curve, now, end), methodsView(app)])];
}

function nextButton(app: Shell, step: Step): View {
  const onclick = () => {
    app.goTo(step);
    elementById(`step-${step}`).focus();
  };
  return h(
    "div.next",
    {},
    button(t("page_next", { step: t(`page_step_${step}`) }), { class: "quiet", onclick }, "next"),
  );
}
