CREATE TABLE imports (
    id         ${int} PRIMARY KEY,
    state      ${text} NOT NULL,
    meaning    ${text} NOT NULL, -- these three repeat the plan's fingerprint, to find earlier imports of the same file
    spelling   ${text} NOT NULL,
    money      ${text},
    plan       ${text} NOT NULL, -- JSON: what the check found, which never changes
    tally      ${text} NOT NULL, -- JSON: what has been posted so far
    created_at ${int} NOT NULL,
    updated_at ${int} NOT NULL
) ${table};
CREATE INDEX imports_by_meaning ON imports (meaning);
CREATE INDEX imports_by_spelling ON imports (spelling);
CREATE INDEX imports_by_money ON imports (money);

-- The rows not yet posted, 50 to a batch. The transaction that posts a batch deletes it.
CREATE TABLE import_batches (
    import_id ${int} NOT NULL,
    number    ${int} NOT NULL,
    content   ${text} NOT NULL, -- JSON
    PRIMARY KEY (import_id, number)
) ${table};

CREATE TABLE import_faults (
    import_id   ${int} NOT NULL REFERENCES imports (id) DEFERRABLE INITIALLY DEFERRED,
    number      ${int} NOT NULL,
    file_row    ${int} NOT NULL,
    file_column ${text},
    code        ${text} NOT NULL,
    cause       ${text} NOT NULL,
    PRIMARY KEY (import_id, number)
) ${keyed};

-- Every row ever posted, by its identity.
CREATE TABLE imported_rows (
    identity ${bytes} PRIMARY KEY,
    entry_id ${int} NOT NULL,
    asset    ${text} NOT NULL,
    amount   ${int} NOT NULL -- negative for a refund
) ${keyed};

CREATE TABLE statement_matches (
    id         ${int} PRIMARY KEY,
    summary    ${text}, -- JSON; null until all its lines are stored
    created_at ${int} NOT NULL
) ${table};

-- The lines of a match in their order, 500 to a block.
CREATE TABLE statement_match_blocks (
    match_id ${int} NOT NULL,
    number   ${int} NOT NULL,
    content  ${text} NOT NULL, -- JSON
    PRIMARY KEY (match_id, number)
) ${table};
