/** Statements that could not be sent. */
@NullMarked
package prorata.console.mail;

import org.jspecify.annotations.NullMarked;
