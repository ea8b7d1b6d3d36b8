-- Each time that the ledger was put back to an earlier state. The ids between its last_* and its id were lost.
CREATE TABLE restores (
    id                ${int} PRIMARY KEY, -- the first id that any table gives out after it
    last_entry        ${int} NOT NULL,
    last_event        ${int} NOT NULL,
    last_audit_record ${int} NOT NULL,
    cause             ${text} NOT NULL,
    restored_at       ${int} NOT NULL
) ${table};

-- On PostgreSQL, one row: the copy of the database in which the ledger last ran.
CREATE TABLE database_identity (
    id       ${int} PRIMARY KEY CHECK (id = 1),
    identity ${text} NOT NULL
) ${table};

ALTER TABLE payouts ADD COLUMN replaces ${int}; -- the payout that was cut, if this holds its rest
ALTER TABLE payouts ADD COLUMN held_mid_income ${int} NOT NULL DEFAULT 0; -- an import or undo was half done
CREATE INDEX payouts_completed ON payouts (payee, updated_at, id) WHERE state = 'completed';

-- A run's payouts as they were when a retry took them out of it.
CREATE TABLE retried_payouts (
    run_id             ${int} NOT NULL REFERENCES payout_runs (id) DEFERRABLE INITIALLY DEFERRED,
    payout_id          ${int} NOT NULL REFERENCES payouts (id) DEFERRABLE INITIALLY DEFERRED,
    state              ${text} NOT NULL,
    amount             ${int} NOT NULL,
    destination        ${text},
    provider_key       ${text} NOT NULL,
    provider_reference ${text},
    reason             ${text},
    PRIMARY KEY (run_id, payout_id)
) ${keyed};
CREATE INDEX payouts_by_provider_key ON payouts (provider_key) WHERE run_id IS NOT NULL;
CREATE INDEX retried_payouts_by_provider_key ON retried_payouts (provider_key);

ALTER TABLE clawbacks ADD COLUMN by_parts ${int} NOT NULL DEFAULT 0; -- its request said who gives what

-- An entry that takes back a clawback or, in an undo, a sale. Its id is that of its entry.
CREATE TABLE reversals (
    id              ${int} PRIMARY KEY,
    original        ${int} NOT NULL UNIQUE,
    distribution_id ${int}, -- whose earnings it changes
    reason          ${text}
) ${table};
CREATE INDEX reversals_by_distribution ON reversals (distribution_id) WHERE distribution_id IS NOT NULL;

ALTER TABLE credit_lots ADD COLUMN void_reason ${text}; -- once it is voided; expired then counts what that returned
ALTER TABLE credit_lots ADD COLUMN reclaimed ${int} NOT NULL DEFAULT 0; -- what reversals took again of expired
ALTER TABLE credit_lots ADD COLUMN minted_for ${text}; -- its first payee, once a merge has moved it

ALTER TABLE payees ADD COLUMN merged_into ${text};
ALTER TABLE earnings ADD COLUMN formerly ${text}; -- in a clawback or reversal, the payee's name in the sale, if another

CREATE TABLE merges (
    id          ${int} PRIMARY KEY,
    payee       ${text} NOT NULL UNIQUE REFERENCES payees (id) DEFERRABLE INITIALLY DEFERRED,
    into_payee  ${text} NOT NULL REFERENCES payees (id) DEFERRABLE INITIALLY DEFERRED,
    reason      ${text} NOT NULL,
    last_entry  ${int} NOT NULL, -- the journal's head once the balances had moved
    principal   ${text} NOT NULL,
    created_at  ${int} NOT NULL
) ${table};
