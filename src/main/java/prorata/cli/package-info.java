/**
 * The commands of the jar. All but move-to-postgres open the ledger through {@link prorata.cli.Application}, and so
 * write through the store.
 */
@NullMarked
package prorata.cli;

import org.jspecify.annotations.NullMarked;
