/** The pages on which rules are proposed, compared, approved and rejected. */
@NullMarked
package prorata.console.rule;

import org.jspecify.annotations.NullMarked;
