import { language } from "./format";

/** Writes a table that a spreadsheet opens by double click, and in which no text can become a formula. */
export function csvFile(name: string, rows: string[][]): File {
  const cell = (text: string) => `"${text.replace(/^(?=\s*[=+\-@]|[\t\r])/, "'").replaceAll('"', '""')}"`;
  // Where the comma is the decimal mark, spreadsheets expect semicolons.
  const lines = rows.map((row) => `${row.map(cell).join(language() === "pt" ? ";" : ",")}\r\n`);
  return new File(["\ufeff", ...lines], name, { type: "text/csv" });
}
