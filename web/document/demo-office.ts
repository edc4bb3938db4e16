// What the demo town's office keeps. It comes on request, as the first, small module of the solver cannot plan with it.

import type { InputFile } from "../engine";
import { detachFiles } from "../engine/attached";
import { type Inputs, withFiles, withoutFile } from "./inputs";
import type { OpenDocument } from "./open-document";

const names = {
  places: "alderford-places.geojson",
  schools: "alderford-schools.geojson",
  pupils: "alderford-pupils.csv",
  laterPupils: "alderford-pupils-march.csv",
  routes: "alderford-routes.csv",
};

/** Tells whether the demo has the file with which it opens, the records that replace it, or their list of pupils still. */
export function hasDemoFile({ demo, files }: Inputs, file: "places" | "schools" | "pupils"): boolean {
  return demo === true && files.some(({ name }) => name === names[file]);
}

export class DemoOffice {
  constructor(private readonly open: OpenDocument) {}

  /** Puts the same places, with grades, families and second homes, in place of the plain ones. */
  addRecords(): Promise<boolean> {
    const { open } = this;
    return open.inTurn("reading", async () => {
      const records = (await this.files()).filter(({ name }) => name === names.schools || name === names.pupils);
      const inputs = withFiles(withoutFile(open.step.document.inputs, names.places), records);
      await open.changeInputs({ code: "demo_did_records" }, inputs);
    });
  }

  async example(file: "laterPupils" | "routes"): Promise<InputFile | undefined> {
    return (await this.open.guarded(this.files()))?.find(({ name }) => name === names[file]);
  }

  private async files(): Promise<InputFile[]> {
    const { body, attachment } = await this.open.engine.ask("demo_office", {});
    return detachFiles(body.files, attachment);
  }
}
