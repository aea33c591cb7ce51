export type { Table, TableColumn, TableRow, TableValue } from './tables/table.js';
export { formatTable, type TableFormat, type TableOptions } from './tables/table-formats.js';
