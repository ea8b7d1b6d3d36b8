-- Every write transaction begins by taking an advisory lock and the next of these numbers.
-- A row to update would do, but its dead versions would pile up while pg_dump runs.
CREATE SEQUENCE write_turns;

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
