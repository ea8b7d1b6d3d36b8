-- What each payee is owed of a unit, in 10^-15 of one, under the rules that round by payee.
CREATE TABLE payee_carries (
    asset ${text} NOT NULL,
    payee ${text} NOT NULL,
    carry ${int} NOT NULL,
    PRIMARY KEY (payee, asset)
) ${keyed};

CREATE TABLE catalogue_changes (
    id           ${int} PRIMARY KEY,
    state        ${text} NOT NULL,
    sent         ${int} NOT NULL, -- items in the request, of which
    added        ${int} NOT NULL, -- these are new,
    changed      ${int} NOT NULL, -- these differ, and
    resplit      ${int} NOT NULL, -- these of the changed have other splits
    blocks       ${int} NOT NULL,
    blocks_done  ${int} NOT NULL DEFAULT 0,
    proposed_by  ${text} NOT NULL,
    proposed_at  ${int} NOT NULL,
    turn         ${int} UNIQUE, -- counts the changes that have been approved, in that order
    activates_at ${int}, -- when its new splits start; set once all its blocks are done
    decided_by   ${text}, -- who rejected it, or activated it in an emergency
    reason       ${text}
) ${table};
CREATE INDEX catalogue_changes_by_state ON catalogue_changes (state, id);

-- What a change would alter, 50 items to a block. They never change, and the audit log has their hash.
CREATE TABLE catalogue_change_blocks (
    change_id ${int} NOT NULL REFERENCES catalogue_changes (id) DEFERRABLE INITIALLY DEFERRED,
    number    ${int} NOT NULL,
    content   ${text} NOT NULL, -- JSON
    PRIMARY KEY (change_id, number)
) ${table};

CREATE TABLE catalogue_approvals (
    change_id   ${int} NOT NULL REFERENCES catalogue_changes (id) DEFERRABLE INITIALLY DEFERRED,
    principal   ${text} NOT NULL,
    approved_at ${int} NOT NULL,
    PRIMARY KEY (change_id, principal)
) ${keyed};

CREATE TABLE items (
    id          ${text} PRIMARY KEY,
    title       ${text},
    item_group  ${text},
    aliases     ${text} NOT NULL, -- as they were spelt, one a line
    search_text ${text} NOT NULL
) ${keyed};
CREATE INDEX items_by_group ON items (item_group, id) WHERE item_group IS NOT NULL;

-- Each item's id and aliases, in the form in which they are matched.
CREATE TABLE item_keys (
    item_key ${text} PRIMARY KEY,
    item     ${text} NOT NULL REFERENCES items (id) DEFERRABLE INITIALLY DEFERRED
) ${keyed};

-- An item's first version counts from the beginning of time, and a later one from its change's activates_at.
CREATE TABLE item_versions (
    item      ${text} NOT NULL REFERENCES items (id) DEFERRABLE INITIALLY DEFERRED,
    number    ${int} NOT NULL,
    change_id ${int} NOT NULL REFERENCES catalogue_changes (id) DEFERRABLE INITIALLY DEFERRED,
    splits    ${text} NOT NULL, -- JSON
    PRIMARY KEY (item, number)
) ${keyed};
CREATE INDEX item_versions_by_change ON item_versions (change_id);

ALTER TABLE rules ADD COLUMN item ${text}; -- whose own rule it is
CREATE INDEX rules_by_item ON rules (item, version) WHERE item IS NOT NULL;

ALTER TABLE distributions ADD COLUMN item ${text};
ALTER TABLE distributions ADD COLUMN quantity ${text}; -- a decimal
ALTER TABLE distributions ADD COLUMN channel ${text};
CREATE INDEX distributions_by_item ON distributions (item, id) WHERE item IS NOT NULL;

ALTER TABLE clawbacks ADD COLUMN item ${text}; -- of a refund with no known sale
CREATE INDEX clawbacks_by_item ON clawbacks (item, id) WHERE item IS NOT NULL;
