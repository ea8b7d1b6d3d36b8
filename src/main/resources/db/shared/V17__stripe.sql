-- What Stripe's webhook said had changed. The rest of an event is read from Stripe when it is dealt with.
CREATE TABLE stripe_events (
    id          ${int} PRIMARY KEY,
    event       ${text} NOT NULL UNIQUE, -- Stripe's id
    type        ${text} NOT NULL,
    object      ${text}, -- these two are Stripe's ids
    charge      ${text},
    state       ${text} NOT NULL,
    note        ${text},
    occurred_at ${int} NOT NULL,
    received_at ${int} NOT NULL
) ${table};
CREATE INDEX stripe_events_by_charge ON stripe_events (charge) WHERE charge IS NOT NULL;
CREATE INDEX stripe_events_by_state ON stripe_events (state, id);

-- Each balance transaction that an event made into a row of an import, as Stripe had it.
CREATE TABLE stripe_transactions (
    id        ${int} PRIMARY KEY,
    txn       ${text} NOT NULL, -- Stripe's id. It comes again only after an undo
    event_id  ${int} NOT NULL REFERENCES stripe_events (id) DEFERRABLE INITIALLY DEFERRED,
    import_id ${int} NOT NULL REFERENCES imports (id) DEFERRABLE INITIALLY DEFERRED,
    file_row  ${int} NOT NULL,
    asset     ${text} NOT NULL,
    net       ${text} NOT NULL -- a decimal amount
) ${table};
CREATE INDEX stripe_transactions_by_txn ON stripe_transactions (txn);

-- Charges that paid their seller at Stripe.
CREATE TABLE stripe_skipped_charges (
    id          ${int} PRIMARY KEY,
    charge      ${text} NOT NULL UNIQUE,
    description ${text},
    currency    ${text} NOT NULL,
    amount      ${text} NOT NULL, -- a decimal amount
    sale        ${int}, -- if an import had posted it before its event came
    occurred_at ${int} NOT NULL
) ${table};

-- Each transfer that Stripe has from this ledger.
CREATE TABLE stripe_transfers (
    id           ${int} PRIMARY KEY,
    transfer     ${text} NOT NULL UNIQUE, -- Stripe's id
    state        ${text} NOT NULL,
    payout_id    ${int} REFERENCES payouts (id) DEFERRABLE INITIALLY DEFERRED,
    provider_key ${text} UNIQUE, -- of the attempt at that payout which accounts for it
    payee        ${text} NOT NULL,
    currency     ${text} NOT NULL,
    amount       ${text} NOT NULL, -- a decimal amount
    seen         ${text} NOT NULL, -- JSON: the transfer when it was first seen
    note         ${text},
    created_at   ${int} NOT NULL
) ${table};
CREATE INDEX stripe_transfers_by_state ON stripe_transfers (state, id);

CREATE TABLE stripe_worker (
    id        ${int} PRIMARY KEY CHECK (id = 1),
    listed_to ${int}, -- when the newest transfer that it has looked at was created
    failure   ${text} -- of its last round
) ${table};
