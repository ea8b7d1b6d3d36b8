CREATE TABLE console_sessions (
    secret_hash ${bytes} PRIMARY KEY,
    key_id      ${int} NOT NULL REFERENCES api_keys (id) DEFERRABLE INITIALLY DEFERRED,
    expires_at  ${int} NOT NULL
) ${keyed};

-- A file between its upload and its import, where every server can reach it.
CREATE TABLE console_uploads (
    id         ${text} PRIMARY KEY, -- random, so that an old page never comes to mean a newer file
    principal  ${text} NOT NULL,
    file_name  ${text} NOT NULL,
    pieces     ${int} NOT NULL,
    expires_at ${int} NOT NULL
) ${keyed};

CREATE TABLE console_upload_pieces (
    upload_id ${text} NOT NULL REFERENCES console_uploads (id) DEFERRABLE INITIALLY DEFERRED,
    position  ${int} NOT NULL,
    content   ${bytes} NOT NULL,
    PRIMARY KEY (upload_id, position)
) ${table};
