import type { Edit, Inspection } from "../engine";
import type { Inputs } from "./inputs";

/**
 * Gives the edits that write down which school has the pupils who name none and the plain bus ids. Until then that follows from the
 * number of schools and the order of the files, so add them before either changes.
 */
export function mainSchoolNotes(inspection: Inspection | undefined): Edit[] {
  if (inspection?.job !== "school") return [];
  const { schools } = inspection.places;
  const hasMain = schools.length === 1 || inspection.problems.some(({ code }) => code === "school_assumed");
  const main = schools.find((school) => school.main) ?? (hasMain ? schools[0] : undefined);
  // Of two schools, either may be left alone.
  const unnoted = schools.filter((school) => school.main === undefined && (school === main || schools.length === 2));
  return unnoted.map(
    (school): Edit => ({
      kind: "school",
      action: "change",
      id: school.id,
      was: { name: school.name ?? "" },
      values: { main: school === main ? "yes" : "no" },
    }),
  );
}

export function withMainSchoolNoted(inputs: Inputs, inspection: Inspection | undefined): Inputs {
  const notes = mainSchoolNotes(inspection);
  return notes.length > 0 ? { ...inputs, edits: [...inputs.edits, ...notes] } : inputs;
}
