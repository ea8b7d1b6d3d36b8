/**
 * The one routine behind every write that a caller may repeat: look for the key, run, record. Owns idempotency_log
 * and idempotency_keys. A key is stored in the transaction of its effect and never expires; a refusal stores none.
 */
@NullMarked
package prorata.platform.idempotency;

import org.jspecify.annotations.NullMarked;
