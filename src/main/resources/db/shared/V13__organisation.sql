ALTER TABLE payees ADD COLUMN email ${text};
ALTER TABLE payees ADD COLUMN house ${int} NOT NULL DEFAULT 0;

-- Rows are only added, because a closed period's statements keep the logo that they had.
CREATE TABLE logos (
    id         ${int} PRIMARY KEY,
    media_type ${text} NOT NULL,
    content    ${bytes} NOT NULL
) ${table};

CREATE TABLE organisation (
    id       ${int} PRIMARY KEY CHECK (id = 1),
    name     ${text} NOT NULL,
    address  ${text},
    email    ${text},
    currency ${text},
    logo_id  ${int} REFERENCES logos (id) DEFERRABLE INITIALLY DEFERRED
) ${table};
