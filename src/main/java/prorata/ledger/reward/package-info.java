/**
 * Divides a pool by scores, once for each program and period. Owns rewards and reward_batches. The pool is reserved in
 * an account of its own, which always equals the shares not yet paid.
 */
@NullMarked
package prorata.ledger.reward;

import org.jspecify.annotations.NullMarked;
