/** The pages that look after the ledger itself: parked work, the audit log and keys. */
@NullMarked
package prorata.console.admin;

import org.jspecify.annotations.NullMarked;
