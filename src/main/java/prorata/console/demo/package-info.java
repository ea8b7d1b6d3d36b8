/** Generates the demo's ledger through the same services as real sales. Every name and figure in it is made up. */
@NullMarked
package prorata.console.demo;

import org.jspecify.annotations.NullMarked;
