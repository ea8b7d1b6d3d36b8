/**
 * The rules that split sales, and who agreed to them. Owns rules and rule_approvals. A version's terms never change,
 * and from a rule's first approval exactly one version is in force at every instant.
 */
@NullMarked
package prorata.ledger.governance;

import org.jspecify.annotations.NullMarked;
