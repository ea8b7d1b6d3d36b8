/** Changes to a payee's balance that no sale explains. Owns adjustments. Each has a reason, and is in the audit log. */
@NullMarked
package prorata.ledger.adjustment;

import org.jspecify.annotations.NullMarked;
