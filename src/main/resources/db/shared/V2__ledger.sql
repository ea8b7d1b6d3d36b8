CREATE TABLE assets (
    code     ${text} PRIMARY KEY,
    scale    ${int} NOT NULL CHECK (scale BETWEEN 0 AND 10),
    currency ${text},
    used     ${int} NOT NULL
) ${keyed};

CREATE TABLE accounts (
    id      ${int} PRIMARY KEY,
    name    ${text} NOT NULL,
    asset   ${text} NOT NULL REFERENCES assets (code) DEFERRABLE INITIALLY DEFERRED,
    balance ${int} NOT NULL,
    UNIQUE (name, asset)
) ${table};

-- The tables that every sale adds to have no foreign keys: reconciliation checks those links instead.
CREATE TABLE entries (
    id          ${int} PRIMARY KEY,
    kind        ${text} NOT NULL,
    asset       ${text} NOT NULL,
    subject     ${int}, -- the payout, escrow or other resource that it belongs to, by kind
    principal   ${text} NOT NULL,
    reference   ${text},
    memo        ${text},
    metadata    ${text},
    occurred_at ${int} NOT NULL,
    recorded_at ${int} NOT NULL,
    hash        ${bytes} NOT NULL
) ${table};
CREATE INDEX entries_by_kind ON entries (kind, occurred_at, id);
CREATE INDEX entries_by_reference ON entries (reference, kind, occurred_at, id) WHERE reference IS NOT NULL;
CREATE INDEX entries_by_subject ON entries (subject, kind) WHERE subject IS NOT NULL;
CREATE INDEX entries_backdated ON entries ((occurred_at / 86400000000), id) WHERE occurred_at < recorded_at; -- by day

CREATE TABLE postings (
    entry_id   ${int} NOT NULL,
    position   ${int} NOT NULL,
    account_id ${int} NOT NULL,
    amount     ${int} NOT NULL,
    balance    ${int} NOT NULL,
    PRIMARY KEY (entry_id, position)
) ${keyed};
CREATE INDEX postings_by_account ON postings (account_id, entry_id, position);

CREATE TABLE payees (
    id          ${text} PRIMARY KEY,
    name        ${text},
    destination ${text},
    frozen      ${int} NOT NULL DEFAULT 0,
    metadata    ${text},
    search_text ${text} NOT NULL, -- id and name, folded in Java so that both engines match alike
    created_at  ${int} NOT NULL
) ${keyed};

CREATE TABLE paid_out (
    payee  ${text} NOT NULL REFERENCES payees (id) DEFERRABLE INITIALLY DEFERRED,
    asset  ${text} NOT NULL,
    amount ${int} NOT NULL CHECK (amount >= 0),
    PRIMARY KEY (payee, asset)
) ${keyed};

CREATE TABLE turnover (
    asset   ${text} PRIMARY KEY,
    inflow  ${int} NOT NULL,
    outflow ${int} NOT NULL
) ${keyed};

-- A payee's part of a distribution or reward, or (negative) of a clawback.
CREATE TABLE earnings (
    entry_id    ${int} NOT NULL,
    position    ${int} NOT NULL,
    payee       ${text} NOT NULL,
    asset       ${text} NOT NULL,
    kind        ${text} NOT NULL,
    role        ${text},
    amount      ${int} NOT NULL,
    clawed_back ${int} NOT NULL DEFAULT 0,
    occurred_at ${int} NOT NULL,
    due_at      ${int}, -- the end of the hold, while amount - clawed_back is in the pending account
    settled_in  ${int}, -- the settlement's entry
    PRIMARY KEY (entry_id, position)
) ${keyed};
CREATE INDEX earnings_by_payee ON earnings (payee, occurred_at, entry_id, position);
CREATE INDEX earnings_pending ON earnings (due_at, entry_id, position) WHERE due_at IS NOT NULL;

-- total is the payee's net earnings from the beginning to the end of that day (in UTC, counted from 1970).
CREATE TABLE earned_to_date (
    asset ${text} NOT NULL,
    payee ${text} NOT NULL,
    day   ${int} NOT NULL,
    total ${int} NOT NULL,
    PRIMARY KEY (asset, payee, day)
) ${keyed};

CREATE TABLE revenue_days (
    asset       ${text} NOT NULL,
    day         ${int} NOT NULL,
    earned      ${int} NOT NULL,
    clawed_back ${int} NOT NULL,
    PRIMARY KEY (asset, day)
) ${keyed};

CREATE TABLE rules (
    id            ${int} PRIMARY KEY,
    name          ${text} NOT NULL,
    version       ${int} NOT NULL,
    base_version  ${int},
    state         ${text} NOT NULL,
    terms         ${text} NOT NULL, -- JSON
    effective_at  ${int},
    proposed_by   ${text} NOT NULL,
    proposed_at   ${int} NOT NULL,
    activates_at  ${int},
    superseded_at ${int},
    decided_by    ${text}, -- who rejected it, or activated it in an emergency
    reason        ${text},
    UNIQUE (name, version)
) ${table};
CREATE UNIQUE INDEX rules_one_active ON rules (name) WHERE state = 'active';

CREATE TABLE rule_approvals (
    rule_id     ${int} NOT NULL REFERENCES rules (id) DEFERRABLE INITIALLY DEFERRED,
    principal   ${text} NOT NULL,
    approved_at ${int} NOT NULL,
    PRIMARY KEY (rule_id, principal)
) ${keyed};

CREATE TABLE carries (
    rule_id ${int} NOT NULL REFERENCES rules (id) DEFERRABLE INITIALLY DEFERRED,
    asset   ${text} NOT NULL,
    flow    ${text} NOT NULL,
    carry   ${text} NOT NULL, -- one integer for each share, separated by commas
    PRIMARY KEY (rule_id, asset, flow)
) ${keyed};

-- The id of a distribution, clawback, credit lot or adjustment is that of its entry.
CREATE TABLE distributions (
    id      ${int} PRIMARY KEY,
    rule_id ${int} NOT NULL,
    amount  ${int} NOT NULL,
    roles   ${text}, -- JSON
    source  ${text}, -- where a clawback returns the money; null if a payer spent credits
    payer   ${text}
) ${table};

CREATE TABLE settlements (
    id         ${int} PRIMARY KEY,
    settled    ${int} NOT NULL,
    batches    ${int} NOT NULL,
    more       ${int} NOT NULL,
    principal  ${text} NOT NULL,
    created_at ${int} NOT NULL
) ${table};

CREATE TABLE clawbacks (
    id              ${int} PRIMARY KEY,
    distribution_id ${int} REFERENCES distributions (id) DEFERRABLE INITIALLY DEFERRED,
    rule_id         ${int} NOT NULL REFERENCES rules (id) DEFERRABLE INITIALLY DEFERRED,
    amount          ${int} NOT NULL CHECK (amount > 0),
    reason          ${text} NOT NULL
) ${table};
CREATE INDEX clawbacks_by_distribution ON clawbacks (distribution_id) WHERE distribution_id IS NOT NULL;

CREATE TABLE credit_lots (
    id         ${int} PRIMARY KEY,
    payee      ${text} NOT NULL REFERENCES payees (id) DEFERRABLE INITIALLY DEFERRED,
    asset      ${text} NOT NULL,
    source     ${text} NOT NULL,
    amount     ${int} NOT NULL,
    remaining  ${int} NOT NULL CHECK (remaining >= 0),
    expired    ${int} NOT NULL DEFAULT 0, -- how much has gone back to the source
    closed     ${int} NOT NULL DEFAULT 0, -- its timer has fired
    expires_at ${int} NOT NULL -- the latest time there is, for a lot that never expires
) ${table};
CREATE INDEX credit_lots_by_payee ON credit_lots (payee, id);
CREATE INDEX credit_lots_unspent ON credit_lots (payee, asset, expires_at, id) WHERE remaining > 0;

CREATE TABLE credit_spends (
    distribution_id ${int} NOT NULL REFERENCES distributions (id) DEFERRABLE INITIALLY DEFERRED,
    position        ${int} NOT NULL,
    lot_id          ${int} NOT NULL REFERENCES credit_lots (id) DEFERRABLE INITIALLY DEFERRED,
    amount          ${int} NOT NULL,
    returned        ${int} NOT NULL DEFAULT 0 CHECK (returned <= amount),
    PRIMARY KEY (distribution_id, position)
) ${keyed};
CREATE INDEX credit_spends_by_lot ON credit_spends (lot_id);

-- Escrows, payouts and rewards take their reference, memo and times from the entry that first held their money.
CREATE TABLE escrows (
    id              ${int} PRIMARY KEY,
    entry_id        ${int} NOT NULL UNIQUE REFERENCES entries (id) DEFERRABLE INITIALLY DEFERRED,
    state           ${text} NOT NULL,
    amount          ${int} NOT NULL CHECK (amount > 0),
    released        ${int} NOT NULL DEFAULT 0 CHECK (released <= amount),
    from_account    ${text} NOT NULL,
    to_account      ${text},
    rule            ${text},
    roles           ${text},
    expires_at      ${int},
    distribution_id ${int} REFERENCES distributions (id) DEFERRABLE INITIALLY DEFERRED
) ${table};
CREATE INDEX escrows_by_state ON escrows (state, id);

CREATE TABLE payout_runs (
    id          ${int} PRIMARY KEY,
    asset       ${text} NOT NULL,
    state       ${text} NOT NULL,
    minimum     ${int} NOT NULL,
    fee         ${int} NOT NULL,
    last_payee  ${text}, -- how far holding has come
    principal   ${text} NOT NULL,
    reference   ${text},
    memo        ${text},
    metadata    ${text},
    occurred_at ${int} NOT NULL
) ${table};

CREATE TABLE payouts (
    id                 ${int} PRIMARY KEY,
    entry_id           ${int} NOT NULL UNIQUE REFERENCES entries (id) DEFERRABLE INITIALLY DEFERRED,
    payee              ${text} NOT NULL REFERENCES payees (id) DEFERRABLE INITIALLY DEFERRED,
    asset              ${text} NOT NULL,
    amount             ${int} NOT NULL,
    fee                ${int} NOT NULL CHECK (fee >= 0 AND fee < amount),
    method             ${text} NOT NULL,
    advance            ${int} NOT NULL,
    run_id             ${int} REFERENCES payout_runs (id) DEFERRABLE INITIALLY DEFERRED,
    state              ${text} NOT NULL,
    payee_name         ${text},
    destination        ${text},
    provider_key       ${text} NOT NULL,
    provider_reference ${text},
    reason             ${text},
    updated_at         ${int} NOT NULL
) ${table};
CREATE INDEX payouts_by_payee ON payouts (payee, id);
CREATE INDEX payouts_by_state ON payouts (state, id);
CREATE INDEX payouts_unsent ON payouts (state, method) WHERE state = 'held' AND method = 'manual';
CREATE INDEX payouts_by_run ON payouts (run_id, id) WHERE run_id IS NOT NULL;
CREATE INDEX payouts_by_run_state ON payouts (run_id, state, id, amount) WHERE run_id IS NOT NULL;

-- Has its one row while payouts are paused.
CREATE TABLE payout_pause (
    id     ${int} PRIMARY KEY CHECK (id = 1),
    reason ${text} NOT NULL,
    since  ${int} NOT NULL
) ${table};

CREATE TABLE adjustments (
    id        ${int} PRIMARY KEY,
    payee     ${text} NOT NULL REFERENCES payees (id) DEFERRABLE INITIALLY DEFERRED,
    kind      ${text} NOT NULL,
    amount    ${int} NOT NULL,
    reason    ${text} NOT NULL,
    payout_id ${int} REFERENCES payouts (id) DEFERRABLE INITIALLY DEFERRED
) ${table};
CREATE INDEX adjustments_by_payee ON adjustments (payee, id);

CREATE TABLE rewards (
    id       ${int} PRIMARY KEY,
    entry_id ${int} NOT NULL UNIQUE REFERENCES entries (id) DEFERRABLE INITIALLY DEFERRED,
    program  ${text} NOT NULL,
    period   ${text} NOT NULL,
    source   ${text} NOT NULL,
    amount   ${int} NOT NULL,
    paid     ${int} NOT NULL DEFAULT 0 CHECK (paid <= amount),
    payees   ${int} NOT NULL,
    due_at   ${int} NOT NULL,
    UNIQUE (program, period)
) ${table};

-- The shares not yet paid, 50 to a row.
CREATE TABLE reward_batches (
    id        ${int} PRIMARY KEY,
    reward_id ${int} NOT NULL REFERENCES rewards (id) DEFERRABLE INITIALLY DEFERRED,
    shares    ${text} NOT NULL -- JSON
) ${table};
CREATE INDEX reward_batches_by_reward ON reward_batches (reward_id, id);
