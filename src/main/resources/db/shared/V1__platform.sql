-- Times are microseconds since 1970, amounts are an asset's smallest units, and flags are 0 or 1.
-- Foreign keys are deferred, because a transaction sends its inserts table by table.

CREATE TABLE api_keys (
    id          ${int} PRIMARY KEY,
    secret_hash ${bytes} NOT NULL UNIQUE,
    principal   ${text} NOT NULL,
    scopes      ${text} NOT NULL, -- one a line
    issued_by   ${text} NOT NULL,
    created_at  ${int} NOT NULL,
    revoked_at  ${int}
) ${table};

CREATE TABLE idempotency_keys (
    digest       ${bytes} PRIMARY KEY,
    request_hash ${int} NOT NULL,
    resource_id  ${int} NOT NULL
) ${keyed};

-- The newest keys, in order of use. Each is copied to idempotency_keys before it is dropped from here.
CREATE TABLE idempotency_log (
    id           ${int} PRIMARY KEY,
    digest       ${bytes} NOT NULL,
    request_hash ${int} NOT NULL,
    resource_id  ${int} NOT NULL
) ${table};

CREATE TABLE audit_records (
    id          ${int} PRIMARY KEY,
    recorded_at ${int} NOT NULL,
    principal   ${text} NOT NULL,
    action      ${text} NOT NULL,
    subject     ${text} NOT NULL,
    detail      ${text} NOT NULL,
    hash        ${bytes} NOT NULL
) ${table};
CREATE INDEX audit_records_by_subject ON audit_records (subject, id);

CREATE TABLE events (
    id          ${int} PRIMARY KEY,
    type        ${text} NOT NULL,
    subject     ${text} NOT NULL,
    recorded_at ${int} NOT NULL
) ${table};

CREATE TABLE workflow_instances (
    id           ${text} PRIMARY KEY, -- name:subject
    name         ${text} NOT NULL,
    version      ${int} NOT NULL,
    execution    ${int} NOT NULL,
    created_at   ${int} NOT NULL,
    lock_token   ${text},
    locked_until ${int},
    attempts     ${int} NOT NULL DEFAULT 0,
    last_error   ${text},
    parked_at    ${int}
) ${keyed};
CREATE INDEX workflow_instances_by_age ON workflow_instances (created_at, id);
CREATE INDEX workflow_instances_locked ON workflow_instances (locked_until) WHERE locked_until IS NOT NULL;
CREATE INDEX workflow_instances_parked ON workflow_instances (created_at, id) WHERE parked_at IS NOT NULL;

CREATE TABLE workflow_executions (
    instance ${text} NOT NULL REFERENCES workflow_instances (id) DEFERRABLE INITIALLY DEFERRED,
    number   ${int} NOT NULL,
    status   ${text} NOT NULL,
    output   ${text},
    PRIMARY KEY (instance, number)
) ${keyed};

CREATE TABLE workflow_history (
    instance    ${text} NOT NULL REFERENCES workflow_instances (id) DEFERRABLE INITIALLY DEFERRED,
    execution   ${int} NOT NULL,
    number      ${int} NOT NULL,
    type        ${text} NOT NULL,
    principal   ${text} NOT NULL,
    detail      ${text},
    recorded_at ${int} NOT NULL,
    PRIMARY KEY (instance, execution, number)
) ${keyed};

CREATE TABLE workflow_messages (
    id         ${int} PRIMARY KEY,
    instance   ${text} NOT NULL REFERENCES workflow_instances (id) DEFERRABLE INITIALLY DEFERRED,
    type       ${text} NOT NULL,
    data       ${text},
    visible_at ${int} NOT NULL,
    lock_token ${text} -- the fetch that marked it
) ${table};
CREATE INDEX workflow_messages_by_time ON workflow_messages (visible_at, id);
CREATE INDEX workflow_messages_by_instance ON workflow_messages (instance);

CREATE TABLE work_items (
    id           ${int} PRIMARY KEY,
    queue        ${text} NOT NULL,
    subject      ${int} NOT NULL,
    instance     ${text} REFERENCES workflow_instances (id) DEFERRABLE INITIALLY DEFERRED,
    provider_key ${text} NOT NULL,
    visible_at   ${int} NOT NULL, -- while leased, the end of the lease
    token        ${text},
    attempts     ${int} NOT NULL DEFAULT 0,
    max_attempts ${int} NOT NULL,
    last_error   ${text},
    parked_at    ${int},
    UNIQUE (queue, subject)
) ${table};
CREATE INDEX work_items_waiting ON work_items (queue, visible_at, id) WHERE parked_at IS NULL;
CREATE UNIQUE INDEX work_items_by_token ON work_items (token) WHERE token IS NOT NULL;
CREATE INDEX work_items_parked ON work_items (queue, subject) WHERE parked_at IS NOT NULL;

CREATE TABLE webhooks (
    id         ${int} PRIMARY KEY,
    url        ${text} NOT NULL,
    secret     ${text} NOT NULL,
    types      ${text}, -- one a line; null for all
    state      ${text} NOT NULL,
    last_event ${int} NOT NULL, -- events up to this one have been queued
    created_at ${int} NOT NULL
) ${table};
