-- Every write transaction begins by updating this one row, which orders the commits of all servers.
CREATE TABLE write_lock (turn BIGINT NOT NULL) WITH (fillfactor = 10);
INSERT INTO write_lock VALUES (0);

-- Room in each page lets a balance change without touching the indexes.
ALTER TABLE accounts SET (fillfactor = 50);

-- History is append-only, and a rule's terms never change.
CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION '% is append-only', TG_TABLE_NAME;
END
$$;
CREATE TRIGGER entries_append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON entries
    FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();
CREATE TRIGGER postings_append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON postings
    FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();
CREATE TRIGGER audit_records_append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON audit_records
    FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();
CREATE TRIGGER workflow_history_append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON workflow_history
    FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();
CREATE TRIGGER rules_append_only BEFORE UPDATE OF name, version, terms, proposed_by ON rules
    FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();
