CREATE TABLE reconciliations (
    id         ${int} PRIMARY KEY,
    status     ${text} NOT NULL,
    scheduled  ${int} NOT NULL,
    principal  ${text} NOT NULL,
    started_at ${int} NOT NULL,
    report     ${text} NOT NULL -- JSON
) ${table};
CREATE INDEX reconciliations_scheduled ON reconciliations (started_at) WHERE scheduled = 1;
CREATE INDEX reconciliations_passed ON reconciliations (id) WHERE status = 'ok';
