-- What a rule has sold, net of refunds, over all its versions. Tiers go by it.
CREATE TABLE rule_totals (
    book     ${int} NOT NULL, -- 0, or the restatement that is adding them up again
    rule     ${text} NOT NULL,
    asset    ${text} NOT NULL,
    amount   ${int} NOT NULL,
    quantity ${text} NOT NULL, -- a decimal
    PRIMARY KEY (book, rule, asset)
) ${keyed};

-- No sale or refund so far has a quantity, so each counts as one. A sale counts until all of it is refunded.
INSERT INTO rule_totals (book, rule, asset, amount, quantity)
SELECT 0, r.name, e.asset, CAST(SUM(sold.amount) AS BIGINT),
    CAST(SUM(CASE WHEN sold.amount > 0 THEN 1 WHEN sold.amount < 0 THEN -1 ELSE 0 END) AS TEXT)
FROM (
    SELECT d.id, d.rule_id, d.amount - COALESCE((SELECT SUM(c.amount) FROM clawbacks c WHERE c.distribution_id = d.id), 0) AS amount
    FROM distributions d
    UNION ALL
    SELECT id, rule_id, -amount FROM clawbacks WHERE distribution_id IS NULL) sold
JOIN entries e ON e.id = sold.id JOIN rules r ON r.id = sold.rule_id
GROUP BY r.name, e.asset;

ALTER TABLE distributions ADD COLUMN tier_total ${text}; -- the total that it found, if its version has tiers
ALTER TABLE distributions ADD COLUMN follows ${int}; -- the earlier sale whose payees it goes back to, as a won dispute does

-- These three are for a refund with no known sale. roles is null for one that is older than this column.
ALTER TABLE clawbacks ADD COLUMN roles ${text};
ALTER TABLE clawbacks ADD COLUMN quantity ${text};
ALTER TABLE clawbacks ADD COLUMN tier_total ${text};

-- These two are for an earning of the kind reserve.
ALTER TABLE earnings ADD COLUMN reserved_until ${int};
ALTER TABLE earnings ADD COLUMN drawn ${int}; -- what refunds with no known sale have settled early
CREATE INDEX earnings_in_reserve ON earnings (payee, asset, occurred_at, entry_id, position)
    WHERE reserved_until IS NOT NULL AND due_at IS NOT NULL;

CREATE TABLE reserve_draws (
    entry_id    ${int} NOT NULL,
    position    ${int} NOT NULL,
    clawback_id ${int} NOT NULL,
    amount      ${int} NOT NULL,
    PRIMARY KEY (entry_id, position, clawback_id)
) ${keyed};

CREATE INDEX payees_by_successor ON payees (merged_into) WHERE merged_into IS NOT NULL;

ALTER TABLE catalogue_changes ADD COLUMN restate_from ${int};

-- One of rule_id, change_id and import_id says why.
CREATE TABLE restatements (
    id          ${int} PRIMARY KEY,
    rule_id     ${int},
    change_id   ${int},
    import_id   ${int},
    since       ${int},
    last_entry  ${int} NOT NULL DEFAULT 0, -- how far through the journal it has come
    restated    ${int} NOT NULL DEFAULT 0,
    corrections ${int} NOT NULL DEFAULT 0,
    refused     ${int} NOT NULL DEFAULT 0,
    refusal     ${text}, -- the first
    created_at  ${int} NOT NULL,
    finished_at ${int}
) ${table};
CREATE INDEX restatements_running ON restatements (id) WHERE finished_at IS NULL;

-- How a sale, or a refund with no known sale, is split since its last restatement.
CREATE TABLE restated (
    id         ${int} PRIMARY KEY,
    rule_id    ${int} NOT NULL,
    roles      ${text},
    tier_total ${text},
    parts      ${text} NOT NULL -- JSON: of its whole amount, whatever has been refunded
) ${table};

-- The id of a correction is that of its entry, whose subject is the sale or refund.
CREATE TABLE corrections (
    id             ${int} PRIMARY KEY,
    corrects       ${int} NOT NULL,
    rule_id        ${int} NOT NULL,
    item           ${text},
    restatement_id ${int} -- null if it follows a reversal or an undo
) ${table};
CREATE INDEX corrections_by_subject ON corrections (corrects, id);
CREATE INDEX corrections_by_restatement ON corrections (restatement_id, id);
CREATE INDEX corrections_by_item ON corrections (item, id) WHERE item IS NOT NULL;

-- What a correction took from a payee's settled money. Deals count it as of the correction, and not of the earning.
CREATE TABLE settled_losses (
    correction_id ${int} NOT NULL,
    payee         ${text} NOT NULL,
    earned_in     ${int} NOT NULL, -- the entry whose earning gave it; 0 if it corrects a refund
    position      ${int} NOT NULL, -- of that earning
    name_in_sale  ${text} NOT NULL,
    amount        ${int} NOT NULL,
    PRIMARY KEY (correction_id, earned_in, name_in_sale, position)
) ${keyed};
CREATE INDEX settled_losses_by_earning ON settled_losses (earned_in);
