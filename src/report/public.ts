export type { Table, TableColumn, TableRow, TableValue } from './table.js';
export { formatTable, type TableFormat } from './table-formats.js';
