/** The pages of restatements and their corrections: how far one has come, who gained and lost, and why. */
@NullMarked
package prorata.console.correction;

import org.jspecify.annotations.NullMarked;
