-- A summary stands for many rows of a file. It is posted and recorded as one row, under the number of its first.
ALTER TABLE import_lines ADD COLUMN summed ${int}; -- how many rows, if it is a summary

-- The rows behind a summary, one a line, with tabs between: row, amount as written, time, country, quantity, reference.
CREATE TABLE summed_lines (
    import_id ${int} NOT NULL,
    file_row  ${int} NOT NULL, -- the summary's
    piece     ${int} NOT NULL,
    content   ${text} NOT NULL,
    PRIMARY KEY (import_id, file_row, piece)
) ${table};

-- As imported_rows, for the rows behind summaries. They are many, so there is no other index.
CREATE TABLE summed_rows (
    identity  ${bytes} PRIMARY KEY,
    import_id ${int} NOT NULL,
    file_row  ${int} NOT NULL,
    own       ${int} NOT NULL, -- 0 for a row's further identities
    asset     ${text} NOT NULL, -- these two as the file has them
    amount    ${text} NOT NULL
) ${keyed};

-- What is yet to go into summed_rows, in its order. The transaction that files a block deletes it.
CREATE TABLE summed_row_blocks (
    import_id ${int} NOT NULL,
    number    ${int} NOT NULL,
    content   ${bytes} NOT NULL,
    PRIMARY KEY (import_id, number)
) ${table};

-- The first and last time of its summed rows that have a reference, to look for repeats among them.
ALTER TABLE imports ADD COLUMN summed_from ${int};
ALTER TABLE imports ADD COLUMN summed_to ${int};
CREATE INDEX imports_by_summed_to ON imports (summed_to) WHERE summed_to IS NOT NULL;

-- An identifier that rows wait under.
CREATE TABLE unmatched (
    id         ${int} PRIMARY KEY,
    item_key   ${text} UNIQUE, -- null once it is dismissed, so that later rows wait anew
    identifier ${text} NOT NULL,
    title      ${text},
    waiting    ${int} NOT NULL, -- rows of files
    amounts    ${text} NOT NULL, -- JSON: their exact net, by asset
    position   ${int} NOT NULL, -- the larger the amounts, the lower
    passes     ${int} NOT NULL DEFAULT 0, -- how often its workflow has been started
    posting    ${int} NOT NULL DEFAULT 0, -- 1 during such a pass
    cause      ${text}, -- why the ledger refused one of its rows
    reason     ${text} -- why it was dismissed
) ${table};
CREATE INDEX unmatched_by_position ON unmatched (position, id) WHERE waiting > 0 AND reason IS NULL;
CREATE INDEX unmatched_posting ON unmatched (id) WHERE posting = 1;

-- Every identifier of its rows, in the form in which items are matched.
CREATE TABLE unmatched_keys (
    item_key     ${text} NOT NULL,
    unmatched_id ${int} NOT NULL REFERENCES unmatched (id) DEFERRABLE INITIALLY DEFERRED,
    PRIMARY KEY (item_key, unmatched_id)
) ${keyed};

-- A row or a summary that is known as imported, but not posted. The transaction that posts it deletes it.
CREATE TABLE waiting_rows (
    id           ${int} PRIMARY KEY,
    unmatched_id ${int} NOT NULL REFERENCES unmatched (id) DEFERRABLE INITIALLY DEFERRED,
    import_id    ${int} NOT NULL,
    file_row     ${int} NOT NULL,
    waiting      ${int} NOT NULL, -- rows of the file
    content      ${text} NOT NULL, -- JSON
    UNIQUE (import_id, file_row)
) ${table};
CREATE INDEX waiting_rows_by_identifier ON waiting_rows (unmatched_id, id);
