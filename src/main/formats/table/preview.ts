import type { TablePreview } from '../../../contract/drafts';
import { unlessRefused, type FieldShape, type Reading } from '../../../engine';
import { mapColumns } from './columns';
import { findLayout } from './layout';
import { mapFieldColumns } from './model-columns';
import type { Sheet } from './sheet';

const SHOWN_ROWS = 5;
const SHOWN_COLUMNS = 64;

/** As much as can be shown of a table, also of one that cannot be read yet. */
export function previewTable(sheet: Sheet, { columns }: Reading, fields?: readonly FieldShape[]): TablePreview {
  const layout = unlessRefused(() => findLayout(sheet, columns, fields));
  const all = layout?.rows ?? sheet.rows;
  const rows = all
    .slice(0, SHOWN_ROWS)
    .map(({ cells }) => cells.slice(0, SHOWN_COLUMNS).map((cell) => String(cell).slice(0, 40)));
  const width = Math.min(SHOWN_COLUMNS, layout?.width ?? Math.max(0, ...rows.map(({ length }) => length)));
  return {
    names: Array.from({ length: width }, (_, k) => layout?.names?.[k] || `Column ${k + 1}`),
    rows,
    totalRows: all.length,
    mapping:
      layout &&
      unlessRefused(() =>
        fields
          ? mapFieldColumns(sheet.name, layout, { fields, dimension: 1 }, columns)
          : mapColumns(sheet.name, layout, columns),
      ),
  };
}
