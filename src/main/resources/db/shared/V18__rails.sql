-- These four are JSON. A payout keeps its payee's details as they were when it was held.
ALTER TABLE payees ADD COLUMN pay_to ${text};
ALTER TABLE payouts ADD COLUMN pay_to ${text};
ALTER TABLE organisation ADD COLUMN sepa ${text};
ALTER TABLE organisation ADD COLUMN ach ${text};

ALTER TABLE payouts ADD COLUMN approved_by ${text}; -- of its present attempt, unless it is in a run

CREATE TABLE run_approvals (
    run_id    ${int} PRIMARY KEY REFERENCES payout_runs (id) DEFERRABLE INITIALLY DEFERRED,
    principal ${text} NOT NULL
) ${table};

ALTER TABLE payout_runs ADD COLUMN rail ${text};
ALTER TABLE payout_runs ADD COLUMN presumed ${int} NOT NULL DEFAULT 0; -- some were completed for want of a result

-- Those who had money available, and whom a run did not pay.
CREATE TABLE run_left_out (
    run_id ${int} NOT NULL REFERENCES payout_runs (id) DEFERRABLE INITIALLY DEFERRED,
    payee  ${text} NOT NULL,
    reason ${text} NOT NULL,
    amount ${int} NOT NULL,
    PRIMARY KEY (run_id, payee)
) ${keyed};

-- A rail's file. The heading is fixed before any payout is marked as sent, and the rest once all its pieces are stored.
CREATE TABLE run_files (
    run_id     ${int} PRIMARY KEY REFERENCES payout_runs (id) DEFERRABLE INITIALLY DEFERRED,
    heading    ${text} NOT NULL, -- JSON
    created_at ${int} NOT NULL,
    draft      ${text}, -- which pieces are the file
    extension  ${text},
    hash       ${bytes} -- the audit log has it too
) ${table};

CREATE TABLE run_file_pieces (
    run_id  ${int} NOT NULL,
    draft   ${text} NOT NULL,
    number  ${int} NOT NULL,
    content ${bytes} NOT NULL,
    PRIMARY KEY (run_id, draft, number)
) ${table};
