/** ISO 20022 messages for SEPA credit transfers. Owns no tables. Every id in a file is the start of a provider key. */
@NullMarked
package prorata.rails.sepa;

import org.jspecify.annotations.NullMarked;
