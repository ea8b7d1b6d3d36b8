/** Money coming in: a provider's file is read as sales, and then imported or matched against the ledger. */
@NullMarked
package prorata.intake;

import org.jspecify.annotations.NullMarked;
