CREATE TABLE periods (
    id         ${int} PRIMARY KEY,
    name       ${text} NOT NULL UNIQUE,
    principal  ${text} NOT NULL,
    created_at ${int} NOT NULL,
    cutoff     ${text}, -- JSON: where it begins and ends; null while it waits
    sender     ${text}, -- JSON: the organisation at the cutoff
    last_payee ${text}, -- how far its statements have come
    statements ${int} NOT NULL,
    totals     ${text} NOT NULL, -- JSON
    digest     ${bytes} NOT NULL, -- of its statements so far; the audit log has the last
    failure    ${text},
    closed_at  ${int}
) ${table};

-- A row never changes.
CREATE TABLE statements (
    id        ${int} PRIMARY KEY,
    period_id ${int} NOT NULL REFERENCES periods (id) DEFERRABLE INITIALLY DEFERRED,
    payee     ${text} NOT NULL,
    summary   ${text} NOT NULL, -- JSON: what a list shows
    content   ${text} NOT NULL, -- JSON: all but the lines, which the journal has
    UNIQUE (period_id, payee)
) ${table};
CREATE INDEX statements_by_payee ON statements (payee, period_id);

-- These two copy, at a period's cutoff, what the journal cannot tell afterwards.
CREATE TABLE period_deals (
    period_id ${int} NOT NULL,
    deal_id   ${int} NOT NULL,
    payee     ${text} NOT NULL,
    charged   ${int} NOT NULL,
    recouped  ${int} NOT NULL,
    PRIMARY KEY (period_id, deal_id)
) ${keyed};
CREATE INDEX period_deals_by_payee ON period_deals (payee, period_id);

CREATE TABLE period_reserves (
    period_id     ${int} NOT NULL,
    payee         ${text} NOT NULL,
    asset         ${text} NOT NULL,
    amount        ${int} NOT NULL,
    first_release ${int} NOT NULL,
    last_release  ${int} NOT NULL,
    PRIMARY KEY (period_id, payee, asset)
) ${keyed};

-- Who has a share in an imported summary that came to no whole unit, and so has no entry to say so.
CREATE TABLE carried_parts (
    id          ${int} PRIMARY KEY,
    payee       ${text} NOT NULL,
    import_id   ${int} NOT NULL,
    file_row    ${int} NOT NULL,
    item        ${text},
    share       ${text} NOT NULL, -- in per cent
    occurred_at ${int} NOT NULL
) ${table};
CREATE INDEX carried_parts_by_payee ON carried_parts (payee, id);

CREATE INDEX merges_by_successor ON merges (into_payee, id);

ALTER TABLE payout_runs ADD COLUMN period_id ${int};
