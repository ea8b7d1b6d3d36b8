ALTER TABLE imports ADD COLUMN feed ${text}; -- '' for none; null if the import is older than this column
ALTER TABLE imports ADD COLUMN undo ${text}; -- JSON: who asked for it, and how far it has come
CREATE INDEX imports_by_feed ON imports (feed, id);
CREATE INDEX imports_by_state ON imports (state, id);

-- Every entry that an import posted. A refund that exceeds its sale has two.
CREATE TABLE import_entries (
    entry_id  ${int} PRIMARY KEY,
    import_id ${int} NOT NULL,
    file_row  ${int} NOT NULL,
    kind      ${text} NOT NULL -- distribution or clawback
) ${table};

-- What a posted row said beyond its entries, if anything. These outlast an undo, as the entries do.
CREATE TABLE import_lines (
    import_id       ${int} NOT NULL,
    file_row        ${int} NOT NULL,
    asset           ${text} NOT NULL,
    amount          ${int} NOT NULL, -- the units posted; negative for a refund
    exact           ${text} NOT NULL, -- the decimal amount before rounding; the difference is carried
    original_asset  ${text}, -- these three if it was converted
    original_amount ${text},
    rate            ${text},
    channel         ${text},
    country         ${text},
    quantity        ${text},
    reference       ${text}, -- these two if it came to no whole unit, and so has no entry to hold them
    occurred_at     ${int},
    PRIMARY KEY (import_id, file_row)
) ${keyed};
CREATE INDEX import_lines_by_reference ON import_lines (reference, occurred_at, import_id, file_row)
    WHERE reference IS NOT NULL;

-- What a feed's rows came to beyond the whole units posted for them.
CREATE TABLE import_carries (
    feed  ${text} NOT NULL, -- '' for none
    asset ${text} NOT NULL,
    carry ${text} NOT NULL, -- a decimal amount
    PRIMARY KEY (feed, asset)
) ${keyed};

-- An import left out some rows because another had posted them.
CREATE TABLE import_overlaps (
    import_id  ${int} NOT NULL,
    posted_by  ${int} NOT NULL,
    sent_again ${int} NOT NULL DEFAULT 0, -- its file has come again since that other import was undone
    PRIMARY KEY (import_id, posted_by)
) ${keyed};
CREATE INDEX import_overlaps_by_poster ON import_overlaps (posted_by, import_id);

-- entry_id is 0 for a row that came to no whole unit.
ALTER TABLE imported_rows ADD COLUMN import_id ${int} NOT NULL DEFAULT 0;
ALTER TABLE imported_rows ADD COLUMN file_row ${int} NOT NULL DEFAULT 0;

-- Earlier imports are named only in the memo, 'Import 7, row 12', which anyone can type. So begin at imported_rows.
INSERT INTO import_entries (entry_id, import_id, file_row, kind)
SELECT id,
    CAST(substr(memo, 8, length(memo) - 7 - length(rest)) AS BIGINT),
    CAST(replace(substr(rest, 7), ': the fee that the provider kept', '') AS BIGINT),
    kind
FROM (
    SELECT id, kind, memo, ltrim(substr(memo, 8), '0123456789') AS rest FROM entries
    WHERE id IN (SELECT entry_id FROM imported_rows)) imported;

UPDATE imported_rows SET import_id = n.import_id, file_row = n.file_row
FROM import_entries n WHERE n.entry_id = imported_rows.entry_id;

-- Where a row's clawback falls short of the row, the very next entry is the rest: a fee that the provider kept.
INSERT INTO import_entries (entry_id, import_id, file_row, kind)
SELECT DISTINCT fee.id, r.import_id, r.file_row, fee.kind
FROM imported_rows r
JOIN clawbacks c ON c.id = r.entry_id AND c.amount < -r.amount
JOIN entries own ON own.id = c.id
JOIN entries fee ON fee.id = (SELECT MIN(later.id) FROM entries later WHERE later.id > c.id)
WHERE fee.principal = own.principal AND fee.memo = own.memo || ': the fee that the provider kept';

CREATE INDEX import_entries_by_import ON import_entries (import_id, entry_id);
CREATE INDEX imported_rows_by_import ON imported_rows (import_id, file_row);
