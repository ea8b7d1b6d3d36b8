/** The commands of the jar. Each opens the ledger through {@link prorata.cli.Application}, so all write through the store. */
@NullMarked
package prorata.cli;

import org.jspecify.annotations.NullMarked;
