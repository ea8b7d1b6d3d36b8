-- Its id is that of its statement. Until it is sent it has a work item, which holds its attempts and their last error.
CREATE TABLE statement_mail (
    id        ${int} PRIMARY KEY REFERENCES statements (id) DEFERRABLE INITIALLY DEFERRED,
    period_id ${int} NOT NULL,
    payee     ${text} NOT NULL,
    address   ${text} NOT NULL, -- where it went, or was last meant to go
    principal ${text} NOT NULL,
    sent_at   ${int}
) ${table};

CREATE INDEX work_items_failing ON work_items (queue, subject) WHERE last_error IS NOT NULL;
