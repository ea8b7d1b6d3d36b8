/**
 * The durable peek-lock queue behind payouts, timers and webhooks. Owns the workflow_* tables and work_items. It lives
 * in the ledger's database, so a movement and its follow-up commit together; nothing has two holders, and nothing that
 * fails is dropped.
 */
@NullMarked
package prorata.platform.workflow;

import org.jspecify.annotations.NullMarked;
