-- earned and released are decimals, because a twin may be finer than the deal's asset.
CREATE TABLE deals (
    id          ${int} PRIMARY KEY,
    name        ${text} NOT NULL,
    payee       ${text} NOT NULL REFERENCES payees (id) DEFERRABLE INITIALLY DEFERRED,
    to_payee    ${text} NOT NULL REFERENCES payees (id) DEFERRABLE INITIALLY DEFERRED,
    asset       ${text} NOT NULL REFERENCES assets (code) DEFERRABLE INITIALLY DEFERRED,
    cover       ${text} NOT NULL,
    covered     ${text} NOT NULL, -- JSON: the items, groups or rules
    rate        ${text} NOT NULL,
    charged     ${int} NOT NULL,
    earned      ${text} NOT NULL,
    released    ${text} NOT NULL,
    recouped    ${int} NOT NULL,
    since_entry ${int} NOT NULL, -- the journal's head when it became this payee's
    principal   ${text} NOT NULL,
    created_at  ${int} NOT NULL
) ${table};
CREATE INDEX deals_by_payee ON deals (payee, id);
CREATE INDEX deals_by_to ON deals (to_payee, id);

CREATE TABLE costs (
    id         ${int} PRIMARY KEY,
    cover      ${text} NOT NULL,
    covered    ${text} NOT NULL, -- the item, group or rule
    asset      ${text} NOT NULL REFERENCES assets (code) DEFERRABLE INITIALLY DEFERRED,
    amount     ${int} NOT NULL CHECK (amount > 0),
    to_payee   ${text} NOT NULL REFERENCES payees (id) DEFERRABLE INITIALLY DEFERRED,
    reason     ${text} NOT NULL,
    principal  ${text} NOT NULL,
    created_at ${int} NOT NULL
) ${table};
CREATE INDEX costs_by_covered ON costs (covered);

CREATE TABLE deal_charges (
    id         ${int} PRIMARY KEY,
    deal_id    ${int} NOT NULL REFERENCES deals (id) DEFERRABLE INITIALLY DEFERRED,
    kind       ${text} NOT NULL,
    amount     ${int} NOT NULL,
    reason     ${text} NOT NULL,
    cost_id    ${int} REFERENCES costs (id) DEFERRABLE INITIALLY DEFERRED,
    batch      ${int}, -- the first of the charges that were entered together with it
    last_entry ${int} NOT NULL, -- the journal's head just before it
    principal  ${text} NOT NULL,
    created_at ${int} NOT NULL
) ${table};
CREATE INDEX deal_charges_by_deal ON deal_charges (deal_id, id);
CREATE INDEX deal_charges_by_batch ON deal_charges (batch, id) WHERE batch IS NOT NULL;
CREATE INDEX deal_charges_by_cost ON deal_charges (cost_id, id) WHERE cost_id IS NOT NULL;

-- Each change to a settled earning that counts under a deal. Rows are only added.
CREATE TABLE deal_earnings (
    id        ${int} PRIMARY KEY,
    entry_id  ${int} NOT NULL, -- the entry that holds the earning,
    payee     ${text} NOT NULL, -- and the name that it has there
    deal_id   ${int} NOT NULL,
    asset     ${text} NOT NULL,
    amount    ${int} NOT NULL,
    uncounted ${int} NOT NULL, -- the change to any part of it that had settled before it first counted
    cause     ${int} -- the entry that changed it; null where a new deal took it over
) ${table};
CREATE INDEX deal_earnings_by_entry ON deal_earnings (entry_id, id);
CREATE INDEX deal_earnings_by_cause ON deal_earnings (cause, deal_id) WHERE cause IS NOT NULL;

-- A deal's released, by the payout that would take it back. The row with payout and hold 0 has the rest.
CREATE TABLE deal_releases (
    deal_id   ${int} NOT NULL REFERENCES deals (id) DEFERRABLE INITIALLY DEFERRED,
    hold      ${int} NOT NULL, -- the entry that held the payout
    payout_id ${int} NOT NULL,
    amount    ${text} NOT NULL,
    PRIMARY KEY (deal_id, hold)
) ${keyed};
CREATE INDEX deal_releases_by_payout ON deal_releases (payout_id);

-- Its id is that of its entry, and amount is in that entry's asset: negative when it goes back to the payee.
CREATE TABLE recoupments (
    id          ${int} PRIMARY KEY,
    deal_id     ${int} NOT NULL REFERENCES deals (id) DEFERRABLE INITIALLY DEFERRED,
    payee       ${text} NOT NULL,
    to_payee    ${text} NOT NULL,
    amount      ${int} NOT NULL,
    cause_entry ${int},
    charge_id   ${int} REFERENCES deal_charges (id) DEFERRABLE INITIALLY DEFERRED,
    occurred_at ${int} NOT NULL
) ${table};
CREATE INDEX recoupments_by_deal ON recoupments (deal_id, id);
CREATE INDEX recoupments_by_payee ON recoupments (payee, occurred_at, id);
CREATE INDEX recoupments_by_to ON recoupments (to_payee, occurred_at, id);
