import type { Report } from '../report/report.js';
import { writeWhole } from './output.js';

/** Writes a report as one HTML file, whole or not at all. */
export async function writeReport(path: string, report: Report): Promise<void> {
  const { reportHtml } = await import('../report/page.js');
  await writeWhole(
    path,
    (await reportHtml(report)).map((piece) => Buffer.from(piece)),
  );
}
