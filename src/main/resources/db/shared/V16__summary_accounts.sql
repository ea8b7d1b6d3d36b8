CREATE TABLE summary_accounts (
    id       ${int} PRIMARY KEY CHECK (id = 1),
    accounts ${text} NOT NULL -- JSON
) ${table};
